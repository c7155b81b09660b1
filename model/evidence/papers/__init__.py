"""The figures and numerical claims of the four papers, a file a paper, each beside what the atlas computes."""
