using System.Globalization;
using Coterie.Formats;

namespace Coterie.Tests.Formats;

public class TimeColumnTests
{
    private static readonly ReadingHints Timed = new() { TimeColumn = "time" };

    [Theory]
    [InlineData("2026-03-01T00:00:00", "2026-03-01", "2026/3/1", "2026-03", "2026-02-28T24:00", "1 March 2026", "Mar 1, 2026", "01-MAR-26")]
    [InlineData("2026-03-01T09:30:00", "2026-03-01T09:30", "2026-03-01 09:30:00Z", "2026-03-01 9:30 AM", "20260301T093000Z")]
    [InlineData("2026-03-01T09:30:00", "2026-03-01T11:00:00+01:30", "2026-03-01 04:30:00 -0500", "2026-03-01 10:30:00+01")]
    [InlineData("2026-03-01T09:30:00", "2026-03-01 09:30:00 UTC", "Sun, 01 Mar 2026 09:30:00 GMT", "202603010930", "20260301093000")]
    [InlineData("2026-03-01T09:30:00", "1772357400", "1772357400000", "1772357400000000", "1772357400000000000", "1.7723574E9")]
    [InlineData("2026-03-01T09:30:00.25", "1772357400.25", "1772357400,25", "1772357400250.0", "2026-03-01T09:30:00,25")]
    [InlineData("2026-03-01T09:30:00.1234567", "2026-03-01T09:30:00.123456789012Z", "1772357400123456789")]
    [InlineData("2026-03-13T00:05:00", "13/03/2026 00:05", "3/13/26 12:05:00 AM", "13.3.2026, 0:05", "03-13-2026 00:05")]
    [InlineData("2026-03-03T00:00:00", "03/03/2026", "20260303", "46084")]
    [InlineData("1960-01-01T00:00:00", "-315619200", "-315619200000")]
    public void A_time_may_have_any_usual_form(string expected, params string[] cells) =>
        Assert.All(cells, cell => Assert.Equal(expected, Read(cell).Times));

    [Theory]
    [InlineData("20260301|20260302", "dates without marks, so 20260301 is 2026-03-01T00:00:00Z.")]
    [InlineData("2026030109|2026030110", "dates and hours without marks")]
    [InlineData("1999|2026", "years, so 1999 is 1999-01-01T00:00:00Z; if they count something else")]
    [InlineData("46082.5|46083", "Excel's numbers of days, so 46082.5 is 2026-03-01T12:00:00Z; if")]
    [InlineData("20|2026|46082", "seconds from any start")]
    [InlineData("1772357400000000", "Unix microseconds")]
    [InlineData("0|1772357400|1772357401", "The time '0' on line 2 was read as 1970-01-01T00:00:00Z.")]
    [InlineData("01/02/2026|13/02/2026", "with the day first, as that on line 3 must be")]
    [InlineData("13/02/26", "year of '13/02/26' on line 2")]
    public void What_could_mean_something_else_is_noted(string cells, string note) => Assert.Contains(note, Read(cells).Notes);

    [Theory]
    [InlineData("2026-03-01|2026-02-30", "line 3 of the file: the time '2026-02-30' is not a date that exists")]
    [InlineData("2026-03-01|", "line 3 of the file: its time is empty")]
    [InlineData("2026-03-01|17", "line 3 of the file: the time '17'")]
    [InlineData("2026-03-01T25:00", "line 2")]
    [InlineData("2026-03-01 09:30 CET", "line 2")]
    [InlineData("09:30", "line 2")]
    [InlineData("1e30", "line 2")]
    [InlineData("1772357400|1772357401|1772357400000", "line 4 of the file: the time '1772357400000' does not fit")]
    [InlineData("1772357400000|1772357401000|1772357400", "other times, which are Unix milliseconds")]
    [InlineData("20260301|20260302|20260230", "line 4")]
    [InlineData("01/02/2026|03/04/2026", "line 2 of the file: the time '01/02/2026' may have the day or the month first")]
    [InlineData("13/02/2026|02/13/2026", "line 2 has the day first and that on line 3 the month; --date-order")]
    public void A_bad_time_is_refused_with_its_line(string cells, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(cells)).Message);

    [Fact]
    public void The_order_of_day_and_month_can_be_given()
    {
        Assert.Equal("2026-02-01T00:00:00", Read("01/02/2026", "dmy").Times);
        Assert.Equal("2026-01-02T00:00:00", Read("01/02/2026", "mdy").Times);
        Assert.Contains("does not have the month first", Assert.Throws<InputException>(() => Read("13/02/2026", "mdy")).Message);
    }

    [Theory]
    [InlineData("1 2 7\n2 3 8", "3", "1-2 2-3")]
    [InlineData("7 1 2 5\n8 2 3 6", "1", "1-2:5 2-3:6")]
    [InlineData("1 2 5 7\n2 3 6 8", "4", "1-2:5 2-3:6")]
    [InlineData("2026-03-01 09:30:00 a b\n2026-03-01 09:31:00 b c", "1", "a-b b-c")]
    [InlineData("step,who,whom\n1,a,b\n1,b,c", "step", "a-b b-c")]
    [InlineData("source,target,value\na,b,7", "value", "a-b")]
    [InlineData("start,end,who,whom\n1,2,a,b\n2,3,b,c", "start", "a-b b-c")]
    public void The_time_column_is_never_guessed_to_be_anything_else(string text, string column, string expected) =>
        Assert.Equal(expected, TableRows.Read(text, new() { TimeColumn = column }).Edges);

    [Fact]
    public void A_column_has_one_role()
    {
        const string Text = "source,target,time\na,b,1";
        Assert.Contains("both a vertex and the time", TableRows.Refusal(Text, Timed with { SourceColumn = "3" }));
        Assert.Contains("both the weight and the time", TableRows.Refusal(Text, Timed with { WeightColumn = "time" }));
        Assert.Contains("--time-column asks for 'when'", TableRows.Refusal(Text, new() { TimeColumn = "when" }));
    }

    [Fact]
    public void Random_times_in_any_zone_are_read_as_the_framework_writes_them()
    {
        Random random = new(1);
        DateTimeOffset[] times =
        [
            .. from _ in Enumerable.Range(0, 2000)
               let ticks = random.NextInt64(TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay)
               select new DateTimeOffset(ticks, TimeSpan.FromMinutes(random.Next(-840, 841))),
        ];
        string[] forms = ["O", "dd/MM/yyyy HH:mm:ss.fffffff zzz", "M/d/yyyy h:mm:ss.FFFFFFF tt zzz", "MMM d, yyyy HH:mm:ss.FFFFFFFzzz"];
        foreach (string form in forms)
        {
            TableRows read = Read(string.Join('|', times.Select(time => time.ToString(form, CultureInfo.InvariantCulture))));
            Assert.Equal(times.Select(time => time.UtcTicks), read.Rows.Select(row => row.Time!.Value.Ticks));
        }
    }

    private static TableRows Read(string cells, string? order = null) => TableRows.Read(
        "source\ttarget\ttime\n" + string.Concat(cells.Split('|').Select(cell => $"a\tb\t{cell}\n")), Timed with { DateOrder = order });
}
