"""From the operators needed in each interval to the cheapest shifts that cover them."""

TIME_LIMIT = 60.0  # seconds for each group, unless the user says otherwise
