select * from {{ ref('profit_targeting', 'targeting__rejected_events') }}
where reason is null
