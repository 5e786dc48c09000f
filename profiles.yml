firmstress:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ var('out', 'output') }}/warehouse.duckdb"
      # A second model uses the core that the first leaves idle. More would add up their memory.
      threads: >-
        {{ (1 if var('threads', 2) == 1 or var('duckdb_memory_gb', 2) | float(2) < 2 else 2)
        | as_number }}
      config_options:
        autoinstall_known_extensions: false
        # Each model would wait for the disk, and a whole build can always make the warehouse anew.
        fsync_mode: none
        # Few rows are ever deleted, and merging two short row groups can rewrite a whole table.
        max_vacuum_tasks: 0
      plugins:
        - module: firmstress.dbt_plugin
