"""PDs by horizon from forward intensities, and their projection through scenarios.

This is the bottom-up default analysis of Chan-Lau and others (2017).
"""
