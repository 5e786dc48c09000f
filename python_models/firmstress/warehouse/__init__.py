"""What every model needs: frames, settings, errors, workers and memory."""
