Feature: Delegated clauses, against the made-up values of tables.toml

  @117101.D
  Scenario Outline: A position is measured long or short
    Given the copper options
    When the net position is <position>
    Then it <over> over the limit, <accountable> accountable and <reportable> reportable

    Examples:
      | position | over   | accountable | reportable |
      | 19       | is not | is not      | is not     |
      | -20      | is not | is not      | is         |
      | 300      | is not | is not      | is         |
      | 500      | is not | is          | is         |
      | -501     | is     | is          | is         |

  @117103
  Scenario Outline: A move may reach the limit and not pass it
    Given the copper options
    When a trade is priced at <price> against a previous settlement of 0.50
    Then the move <verdict> allowed

    Examples:
      | price  | verdict |
      | 0.25   | is      |
      | 0.2495 | is not  |
      | 0.75   | is      |
      | 0.7505 | is not  |

  @309A01.I
  Scenario Outline: A strike lies on a range of the table
    Given the AUD/JPY options
    When the strike is <strike>
    Then the strike <verdict> eligible

    Examples:
      | strike | verdict |
      | 79.60  | is not  |
      | 80.10  | is      |
      | 80.50  | is not  |
      | 120.10 | is      |
      | 120.60 | is not  |
