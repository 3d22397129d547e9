-- The name of one of the package's models, which must not read this one.
select 'ours' as owner
