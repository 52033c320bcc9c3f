"""Call-centre staffing with an exact model of callers who ring again."""
