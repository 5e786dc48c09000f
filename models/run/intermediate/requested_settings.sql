-- Collects the vars that the user set, unchecked, as YAML for `settings` to check. One row.
select
    {{ text_literal(toyaml(requested_vars())) }} as as_yaml,
    '{{ package_version() }}' as package_version
