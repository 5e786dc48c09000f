"""What every Python model needs: frames, settings, errors, workers, memory and folders."""
