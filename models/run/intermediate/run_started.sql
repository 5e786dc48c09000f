-- What the tables of this warehouse were last begun with.
{{ fitting_fingerprint() }}
