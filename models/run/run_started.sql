{{ fitting_fingerprint() }}
