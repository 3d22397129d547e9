{# The post-hook of the arms: stops a campaign that nothing can be learned from, before any fit. #}
{% macro check_arms() %}
    {% if not profit_targeting.is_building() %}
        {{ return('') }}
    {% endif %}
    {% set arms = run_query('select * from ' ~ this ~ ' order by row_count desc, arm').rows | list %}
    {% set seen = arms | selectattr('row_count') | list %}
    {% set controls = seen | selectattr('is_control') | list %}
    {% set found = "'" ~ seen[:20] | map(attribute='arm') | join("', '") ~ ("', ..." if seen | length > 20 else "'") %}
    {% set is_prepared = profit_targeting.has_campaign_table() %}
    {% set source = 'targeting_campaign' if is_prepared else 'targeting_assignments' %}

    {% if is_prepared and seen | length < 2 %}
        {% do profit_targeting.fail(
            source ~ ' has ' ~ ('only one arm, ' ~ found if seen else 'no rows before the run date')
            ~ '. An effect needs a control arm and at least one offer: supply both, or map the right'
            ~ ' column with targeting_columns: {campaign: {arm: your_column}}.'
        ) %}
    {% elif controls | length > 1 %}
        {% do profit_targeting.fail(
            source ~ " has several arms that could be the control: '" ~ controls | map(attribute='arm') | join("', '")
            ~ "'. Name one, in quotes, in targeting_control_arm."
        ) %}
    {% elif seen and not controls and not profit_targeting.offers_define_arms() %}
        {% do profit_targeting.fail(
            source ~ " has no control arm: none is named '" ~ profit_targeting.control_keys() | join("' or '")
            ~ "'. Its arms are " ~ found ~ '. Set targeting_control_arm, in quotes, to the one that got nothing.'
        ) %}
    {% elif arms | length > profit_targeting.input_limits().offers + 1 %}
        {% do profit_targeting.fail(
            source ~ ' has ' ~ arms | length ~ ' arms (' ~ found ~ '), and the limit is a control and '
            ~ profit_targeting.input_limits().offers ~ ' offers. Check the arm column in targeting_columns, or merge offers.'
        ) %}
    {% endif %}

    {% do profit_targeting.check_offer_names(this) %}

    {% set learnable = arms | selectattr('is_learnable') | list %}
    {% if is_prepared and (learnable | length < 2 or not controls[0].is_learnable) %}
        {% set counts = [] %}
        {% for arm in arms | rejectattr('is_learnable') %}
            {% do counts.append("'" ~ arm.arm ~ "' has " ~ arm.row_count ~ ' rows and ' ~ arm.buyers ~ ' buyers') %}
        {% endfor %}
        {% do profit_targeting.fail(
            source ~ ' is too small to cross-fit. The control and at least one offer each need '
            ~ profit_targeting.setting('min_rows') ~ ' rows and ' ~ profit_targeting.setting('min_buyers')
            ~ ' buyers, but ' ~ counts | join(', ') ~ '.' ~ profit_targeting.left_out_remark()
            ~ ' Supply a larger campaign.'
        ) %}
    {% endif %}
{% endmacro %}

{% macro left_out_remark() %}
    {% set row_count, example = run_query(
        'select sum(row_count), min(left_out_with) from ' ~ ref('profit_targeting', 'int_targeting__periods')
        ~ ' where period is null'
    )[0] %}
    {{ return(
        ' Another ' ~ row_count ~ ' rows are left out, since their sends lack a control group or an offer, as '
        ~ example ~ ' does. If the arms of one send carry different dates, map a column that names the send as wave.'
        if row_count else ''
    ) }}
{% endmacro %}

{# Terms under a wrong name would leave the real offer priced at the defaults. #}
{% macro check_offer_names(arms) %}
    {% set offers = run_query('select arm, arm_key from ' ~ arms ~ ' where not is_control order by arm') %}
    {% set keys = offers.columns[1].values() %}
    {% set named = {
        'targeting_offers': profit_targeting.setting('offers'),
        'targeting_tested_offers': profit_targeting.setting('tested_offers'),
    } %}
    {% for name, overrides in profit_targeting.scenarios().items() %}
        {% do named.update({'targeting_scenarios.' ~ name ~ '.offers': overrides.get('offers', {})}) %}
    {% endfor %}
    {% set mistakes = [] %}
    {% for place, labels in named.items() %}
        {% for label in labels if not profit_targeting.label_keys(label) | select('in', keys) | list %}
            {% do mistakes.append(place ~ " names '" ~ label ~ "', which is no offer of the campaign.") %}
        {% endfor %}
    {% endfor %}
    {% if mistakes %}
        {% do profit_targeting.fail(
            mistakes | join(' ') ~ " The offers are '" ~ offers.columns[0].values() | join("', '")
            ~ "'. Use one of these names, in quotes."
        ) %}
    {% endif %}
{% endmacro %}
