def test_exactly_the_planted_faults_are_quarantined(demo, block):
    faults = block.inputs["statements"]["fault"]
    planted = faults[faults.isin(["missing_assets", "negative_assets", "unbalanced"])]
    assert demo["quarantined_filings"]["source_row"].tolist() == list(planted.index + 1)


def test_exactly_the_planted_restatements_are_reported(demo, block):
    planted = block.inputs["statements"].query("fault == 'restated'")
    reported = demo["restatements"]
    assert set(reported["account"]) == {"sales", "operating_costs"}
    assert set(reported["firm_id"] + reported["fiscal_year"].astype(str)) == set(
        planted["firm_id"] + planted["fiscal_year"].astype(str)
    )
