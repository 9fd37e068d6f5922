from serving import serve, server, town

__all__ = ["serve", "server", "town"]
