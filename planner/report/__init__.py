"""A result's summary, charts and sheets, as data. The terminal, the workbook and the page only draw them."""
