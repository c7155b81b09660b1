"""What joins pages to the browser: the draw callback, file routes and HTTP headers."""
