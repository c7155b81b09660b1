"""Builds the Dash app. `server` is the WSGI entry."""

import plotly.io
from dash import Dash

from copepod_atlas.components import shell
from copepod_atlas.components.server import callbacks, http, router, routes, scripts
from copepod_atlas.model.service.settings import settings
from copepod_atlas.pages import SECTIONS

PAGES = {page.name: page for pages in SECTIONS.values() for page in pages}

# Dash writes its JSON with Plotly, whose other engine fails while another thread is importing pandas.
plotly.io.json.config.default_engine = "json"

app = Dash(
    __name__,
    use_pages=True,
    pages_folder="",  # `router.register` registers each of `PAGES`
    routing_callback_inputs=router.INPUTS,
    include_pages_meta=False,
    title=shell.NAME,
    update_title="",
    assets_folder=str(scripts.ASSETS),
    include_assets_files=False,
    index_string=shell.index(SECTIONS, scripts.PLOTLY),
    external_scripts=[scripts.address("js")],
    external_stylesheets=[scripts.address("css")],
    url_base_pathname=settings().url_prefix,
    suppress_callback_exceptions=True,
    compress=False,  # `http.harden` sets compression up with its own levels
)
app.layout = shell.shell()
server = app.server
router.register(PAGES)
callbacks.register(app, PAGES)
server.register_blueprint(routes.routes(PAGES))
server.register_blueprint(scripts.routes())
http.harden(app, PAGES)
