"""Made-up working days of eight trades, and how well ruta plans them."""
