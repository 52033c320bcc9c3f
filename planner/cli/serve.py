"""`planner serve`."""

import click

_DEFAULT_PORT = 8765


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=_DEFAULT_PORT,
    metavar="N",
    help=f"The port to listen on; 0 takes any that is free.  [default: {_DEFAULT_PORT}]",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def serve(port: int, no_browser: bool) -> None:
    """All of it in a browser, on this computer alone.

    The same address serves scripts and Excel's WEBSERVICE function. Ctrl-C stops it, and deletes the files
    that it was given.

    \b
    Examples:
      planner serve
      planner serve --port 9000 --no-browser
    """
    import threading
    import webbrowser

    from planner.web.server import run_server

    def announce(address: str) -> None:
        click.echo(f"The planner is ready at {address}\nKeep this window open. Ctrl-C stops it.")
        if not no_browser:  # some browsers return only once they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    run_server(port, announce)
