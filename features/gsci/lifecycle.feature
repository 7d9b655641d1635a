@lifecycle
Feature: The life of a GSCI option in a book

  @401A02.A
  Scenario: At expiry a call in the money becomes a future, and one at the money is gone
    Given an empty gsci book on 2027-06-14
    When the business date moves to 2027-06-15, after a settlement of 180
    And A buys 2 of the 2027-06 178 call from B at 2.05
    And A buys 3 of the 2027-06 180 call from B at 0.50
    And the business date moves to 2027-06-16, after a settlement of 180
    Then the positions are:
      | account | holding               | amount |
      | A       | 2027-06 future at 178 | 2      |
      | B       | 2027-06 future at 178 | -2     |

  @401A02.A
  Scenario: A holder who abandons in time takes no future, and the other holder does
    Given an empty gsci book on 2027-06-14
    When the business date moves to 2027-06-15, after a settlement of 180
    And A buys 2 of the 2027-06 182 put from B at 2.05
    And C buys 1 of the 2027-06 182 put from B at 2.05
    And A gives an instruction to abandon the 2027-06 182 put
    And the business date moves to 2027-06-16, after a settlement of 180
    Then the positions are:
      | account | holding               | amount |
      | B       | 2027-06 future at 182 | 1      |
      | C       | 2027-06 future at 182 | -1     |
