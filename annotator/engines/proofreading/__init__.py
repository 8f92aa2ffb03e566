"""The online proofreader (thesis, section 6.2): `spelling` judges Han words, `readings` what has a reading."""
