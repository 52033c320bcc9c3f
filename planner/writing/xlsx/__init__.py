"""Building blocks of a workbook: styles, pages, tables, settings, charts and heat maps."""
