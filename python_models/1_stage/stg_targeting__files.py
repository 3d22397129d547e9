def model(dbt, session):
    settings = dbt.ref("profit_targeting", "stg_targeting__file_settings")
    try:
        from profit_targeting.files.model import read_files
    except ImportError as error:
        # Without the library, only the session can say so.
        missing = "".join(
            letter for letter in str(error.name) if letter.isalnum() or letter in "._"
        )
        return session.sql(
            f"select 'The Python module {missing} is missing where dbt runs. Install the library"
            ' there: pip install "dbt-profit-targeting[duckdb]"\' as error'
        )
    return read_files(session, settings)
