-- Picks the facts that give our accounts out of a quarter's millions, into temporary tables.
-- DuckDB cannot estimate a text file's rows, and would hold them all in memory for a join. A test
-- inside `coalesce` is never turned into one, so the files are only streamed.

-- A row per annual report.
create or replace temporary table sec_annual as
select
    * exclude (period, filed),
    cast(try_strptime(period, '%Y%m%d') as date) as stated_end,
    cast(try_strptime(filed, '%Y%m%d') as date) as filed_on
from sec_submissions
qualify row_number() over (partition by adsh order by source_row) = 1;

-- A row per line on the face of a report's statements, without the figures in parentheses.
create or replace temporary table sec_shown as
select
    adsh,
    lower(tag) as tag,
    unnest(arg_min(
        {
            'statement': case stmt when 'CI' then 'IS' else stmt end,
            'position': 1000 * try_cast(report as integer) + try_cast(line as integer),
            'label': lower(trim(plabel)),
            'own_tag': if(version = adsh, tag, null)
        },
        (
            coalesce(list_position(['BS', 'IS', 'CI'], stmt), 4),
            try_cast(report as integer),
            try_cast(line as integer)
        )
    ))
from ({{ lines }}) as presented
where inpth is distinct from '1' and tag not like '%Abstract'
    and coalesce(adsh in (select adsh from sec_annual where form like '10-K%'), false)
group by 1, 2;

-- A row per report whose statements are laid out, with the places of its main totals.
create or replace temporary table sec_faces as
select
    adsh,
    bool_or(statement = 'BS' and tag = 'assets') as has_face,
    min(position) filter (where tag = 'assets') as assets_at,
    min(position) filter (where tag = 'liabilitiescurrent') as current_liabilities_at,
    min(position) filter (where statement = 'BS' and tag like 'stockholdersequity%')
        as equity_at
from sec_shown
group by adsh;

-- A row per report and unlisted tag that is known by its wording.
create or replace temporary table sec_wordings as
with worded as materialized (
    select
        shown.adsh,
        shown.tag,
        shown.statement,
        shown.label,
        -- Filers make up tags of their own, whose names often say more than their labels.
        lower(regexp_replace(shown.own_tag, '([a-z])([A-Z])', '\1 \2', 'g')) as tag_words
    from sec_shown as shown
    inner join sec_faces as faces using (adsh)
    anti join sec_tag_rules using (tag)
    where shown.statement = 'IS' or (shown.statement = 'BS' and shown.position > faces.assets_at)
),

matches as (
    {% for rule in labels %}
        select adsh, tag, {{ rule.account }} as account, {{ rule.rank }} as rank
        from worded
        where statement = {{ rule.statement }} and (
            (
                regexp_matches(label, {{ rule.pattern }})
                and not regexp_matches(label, {{ rule.unless }})
            ) or (
                {{ rule.account }} = 'debt' and regexp_matches(tag_words, {{ rule.pattern }})
                and not regexp_matches(concat(label, ' ', tag_words), {{ rule.unless }})
            )
        )
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select adsh, tag, arg_min(account, (rank, account)) as account, min(rank) as rank
from matches
group by all;

-- A row per fact of use: the whole firm's, and the balances of its parts that explain a gap.
create or replace temporary table sec_facts as
select
    adsh,
    tag,
    cast(try_strptime(ddate, '%Y%m%d') as date) as ended_on,
    try_cast(qtrs as integer) as quarters,
    uom as currency,
    coreg is null and segments is null as is_whole_firm,
    coreg is not null as is_co_registrant,
    try_cast(value as double) as amount,
    if(value is not null and not coalesce(isfinite(amount), false), value, null) as bad_cell
from (select * replace (lower(tag) as tag) from ({{ facts }}))
where (tag = 'assets' or coreg is null) and (segments is null or qtrs = '0')
    and coalesce(adsh in (select adsh from sec_annual where form like '10-K%'), false)
    and coalesce(tag in (select tag from sec_tag_rules union select tag from sec_wordings), false);

-- A row per report, tag, date, length and currency, for the whole firm.
create or replace temporary table sec_lines as
select
    facts.* exclude (is_whole_firm, is_co_registrant),
    coalesce(by_tag.account, known_wordings.account) as account,
    coalesce(by_tag.rank, known_wordings.rank) as rank,
    by_tag.tag is null as is_by_wording,
    shown.statement,
    shown.position,
    shown.label
from sec_facts as facts
left join sec_tag_rules as by_tag using (tag)
left join sec_wordings as known_wordings using (adsh, tag)
left join sec_shown as shown using (adsh, tag)
left join sec_faces as faces using (adsh)
where facts.is_whole_firm and coalesce(by_tag.account, known_wordings.account) != 'ignore'
    -- A balance in a note or in parentheses is often that of a subsidiary or an acquisition.
    and (facts.quarters > 0 or shown.tag is not null or faces.has_face is not true)
    and regexp_full_match(facts.currency, '[A-Z]{3}')
qualify row_number() over (
    partition by adsh, tag, ended_on, quarters, currency order by amount desc nulls last
) = 1;
