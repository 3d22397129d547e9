{{ profit_targeting.repeated_keys(
    'targeting__session_features', ['session_id'], recent_by='decided_at'
) }}
