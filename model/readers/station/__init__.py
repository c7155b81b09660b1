"""The steps by which `readers.record` turns a table into a station's monthly means."""
