"""deduplicate"""
