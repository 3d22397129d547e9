{{ profit_targeting.repeated_keys('targeting__sessions', ['session_id'], recent_by='started_at') }}
