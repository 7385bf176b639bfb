"""reality"""
