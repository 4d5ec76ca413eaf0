using Coterie.Formats;
using Coterie.Formats.Conditions;

namespace Coterie.Tests.Formats;

public class ConditionTests
{
    private static readonly Dictionary<string, object?> Row = new(StringComparer.OrdinalIgnoreCase)
    {
        ["kind"] = "state bank",
        ["amount"] = 900.0,
        ["count"] = "12",
        ["zip"] = "007",
        ["account"] = "12345678901234567890",
        ["time"] = "2026-03-01T00:30:00+01:00",
        ["home town"] = "O'Neill \"A\"",
        ["tags"] = new[] { "red", "7" },
        ["and"] = "or",
        ["missing"] = null,
        ["blank"] = "",
    };

    [Theory]
    [InlineData("kind = \"state bank\"", true)]
    [InlineData("KIND=='state bank' AND amount<>1", true)]
    [InlineData("kind = 'State Bank'", false)]
    [InlineData("kind in (merchant, \"state bank\")", true)]
    [InlineData("kind not in (merchant, \"state bank\")", false)]
    [InlineData("kind > state", true)]
    [InlineData("amount >= 1000", false)]
    [InlineData("amount<1e3 and amount <= 900 and amount = '900.0' and amount > -1", true)]
    [InlineData("amount < 900 or amount > 900", false)]
    [InlineData("count > 9", true)]
    [InlineData("count > '9'", false)]
    [InlineData("zip = 7", true)]
    [InlineData("zip = '7'", false)]
    [InlineData("account = 12345678901234567890", true)]
    [InlineData("account = 12345678901234567891", false)]
    [InlineData("time < 2026-03-01", true)]
    [InlineData("time = '2026-02-28 23:30' and time = 2026-02-28T23:30:00.0Z", true)]
    [InlineData("\"home town\" = 'O''Neill \"A\"'", true)]
    [InlineData("tags = red and tags > 6 and tags != blue", true)]
    [InlineData("tags != red", false)]
    [InlineData("'and' = 'or'", true)]
    [InlineData("missing != a or missing < a or missing not in (a) or blank = '' or blank != a", false)]
    [InlineData("not (missing = a)", true)]
    [InlineData("zip = 7 or zip = 1 and zip = 2", true)]
    [InlineData("(zip = 7 or zip = 1) and zip = 2", false)]
    [InlineData("not zip = 7 or not not zip = 7", true)]
    public void A_condition_compares_numbers_and_times_as_such_and_all_else_as_text(string text, bool expected)
    {
        Condition condition = Condition.Parse(text, "--where");
        Assert.Equal(expected, condition.Matches([.. condition.Columns.Select(column => Row[column])]));
    }

    [Theory]
    [InlineData("", "ends where it needs a name to compare")]
    [InlineData("kind", "ends where it needs one of =")]
    [InlineData("kind like a", "has 'like' at character 6, where it needs one of =")]
    [InlineData("kind '=' a", "has '=' at character 6, where it needs one of =")]
    [InlineData("kind =", "ends where it needs a value")]
    [InlineData("kind => 1", "has '>' at character 7, where it needs a value")]
    [InlineData("kind = state bank", "has 'bank' at character 14, where it needs 'and' or 'or'; a value with blanks")]
    [InlineData("kind = 'a''", "has a quote at character 8 that is never closed")]
    [InlineData("kind not = a", "has '=' at character 10, where it needs 'in'")]
    [InlineData("kind in a", "has 'a' at character 9, where it needs a list")]
    [InlineData("kind in (a b)", "has 'b' at character 12, where it needs ',' or ')'")]
    [InlineData("(kind = a", "ends where it needs 'and', 'or' or ')'")]
    public void What_is_no_condition_is_refused_with_the_place(string text, string fault) =>
        Assert.StartsWith($"--where {fault}", Refusal(text));

    [Fact]
    public void Length_and_nesting_are_bounded()
    {
        Assert.Contains("nested more than 64 deep", Refusal(new('(', 4000)));
        Assert.Contains("limit of 4,096 characters", Refusal("a = " + new string('b', 4093)));
    }

    private static string Refusal(string text) => Assert.Throws<InputException>(() => Condition.Parse(text, "--where")).Message;
}
