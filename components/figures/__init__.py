"""Figure builders. Each takes model results and returns a Plotly figure as a plain dict."""
