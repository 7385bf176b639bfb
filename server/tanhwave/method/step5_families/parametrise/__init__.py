"""parametrise"""
