{{ profit_targeting.repeated_keys(
    'targeting__decision_log', ['run_date', 'list_version', 'unit_id'], recent_by='run_date'
) }}
