"""From the operators needed in each interval to the cheapest shifts that cover them."""
