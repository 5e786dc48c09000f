firmstress:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ var('out', 'output') }}/warehouse.duckdb"
      # One model at a time, so that each can use the whole `threads` budget.
      threads: 1
      config_options:
        autoinstall_known_extensions: false
      plugins:
        - module: firmstress.dbt_plugin
