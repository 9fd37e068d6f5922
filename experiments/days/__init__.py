"""Made-up working days of several trades, and how well ruta plans them."""
