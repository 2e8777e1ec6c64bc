"""view.html and the editor: what they are sent, and the server."""
