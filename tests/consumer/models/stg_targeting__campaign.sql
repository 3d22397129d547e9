-- The name of one of the package's models, and its input as well.
select * from {{ source('crm', 'mailing') }}
