using Coterie.Formats;

namespace Coterie.Tests.Formats;

/// <summary>Files with more rows of a table that was read before.</summary>
public class ContinuedTableTests
{
    private static readonly ReadingHints MorePayments = TableRows.Read(
        "time,payer,payee,amount,type\n13/02/2026,a,b,1.5,wire", new() { TimeColumn = "time", WeightColumn = "amount" }).More;

    [Theory]
    [InlineData("time,payer,payee,amount,type\n01/03/2026,x,y,2,wire")]
    [InlineData("01/03/2026,x,y,2,wire")]
    [InlineData("01/03/2026,x,y,2,\r\n")]
    [InlineData("2026-03-01\tx\ty\t2\twire")]
    [InlineData("1772323200;x;y;2,0;wire")]
    [InlineData("Amount;note;PAYEE;Payer;time\n2;;y;x;01/03/2026")]
    [InlineData("Payments of March,,\n\ntime,payer,payee,amount\n01/03/2026,x,y,2")]
    [InlineData("# time,payer,payee,amount,type\n01/03/2026,x,y,2,wire")]
    [InlineData("# the payer and the payee\n01/03/2026,x,y,2,wire\ntime,payer,payee,amount,type")]
    public void Columns_are_found_by_their_old_titles_or_places(string text)
    {
        TableRows read = TableRows.Read(text, MorePayments);
        Assert.Equal("x-y:2 at 2026-03-01T00:00:00", $"{read.Edges} at {read.Times}");
        Assert.Equal(MorePayments.Continues!.Titles, read.File.Table!.Titles);
    }

    [Theory]
    [InlineData("time,payer,payee,type\n01/03/2026,x,y,wire", "it lacks the column 'amount', which held the weight")]
    [InlineData("when,from,to,sum,kind\n01/03/2026,x,y,2,wire", "it lacks the column 'payer'")]
    [InlineData("wann,wer,wem,summe,art\n01/03/2026,x,y,2,wire", "it lacks the column 'payer'")]
    [InlineData("x,y,2", "it has 3 fields and no header above it, but the columns of the earlier rows are 'time',")]
    [InlineData("17,x,y,2,wire", "the time '17'")]
    [InlineData("03/13/2026,x,y,2,wire", "does not have the day first")]
    public void What_does_not_fit_is_refused(string text, string expected) =>
        Assert.Contains(expected, TableRows.Refusal(text, MorePayments with { SkipsBadRows = true }));

    [Fact]
    public void A_column_that_is_named_wins()
    {
        ReadingHints renamed = MorePayments with { SourceColumn = "from", WeightColumn = "4" };
        Assert.Equal("x-y:2", TableRows.Read("time,from,payee,sum,payer\n01/03/2026,x,y,2,z", renamed).Edges);
        Assert.Equal("x-z:2", TableRows.Read("01/03/2026,x,y,2,z", MorePayments with { TargetColumn = "type" }).Edges);
    }

    [Theory]
    [InlineData("time,payer,payee,amount,type\n", "type = wire")]
    [InlineData("01/03/2026,x,y,2,card", "type = wire")]
    [InlineData("type,payer,payee,amount,time\ncard,x,y,2,01/03/2026", "5 != card")]
    public void A_file_may_give_no_rows(string text, string where)
    {
        TableRows read = TableRows.Read(text, MorePayments with { Where = where });
        Assert.Empty(read.Names);
        Assert.NotNull(read.File.Table);
    }

    [Theory]
    [InlineData("source;target;weight\na;b;2,5", "x;y;1.234", "x-y:1234")]
    [InlineData("source\ttarget\tweight\na\tb\t2,5", "x\ty\t1,234", "x-y:1.234")]
    [InlineData("source;target;weight\na;b;2.5", "x;y;1,234", "x-y:1234")]
    [InlineData("source;target\na;b", "Doe, J;Roe, R", "Doe, J-Roe, R")]
    [InlineData("1 2\n2 3", "3 2\n1 2\n2 3\n", "3-2 1-2 2-3")]
    [InlineData("1 2\n2 3", "#2 9\n3 4 0.5", "3-4:0.5")]
    [InlineData("1 2\n2 3", "source,target\n3,4", "3-4")]
    [InlineData("a b\nb c", "New York,Rome\nRome,San Jose", "New York-Rome Rome-San Jose")]
    [InlineData("1 2 1772323200\n2 3 1772323201", "3 4 5", "3-4")]
    [InlineData("follower,followed\na,b\nb,c", "follower,x", "follower-x")]
    [InlineData("% bip\n1 1", "2 2", "L2-R2")]
    [InlineData(":START_ID(Person),:END_ID(Film)\n1,1", "2,2", "Person:2-Film:2")]
    [InlineData("\"from\" \"to\"\n\"1\" \"a\" \"b\"", "\"from\" \"to\"\n\"1\" \"x\" \"y\"", "x-y")]
    public void Nothing_is_guessed_or_noted_again(string first, string more, string expected)
    {
        TableRows read = TableRows.Read(more, TableRows.Read(first, new()).More);
        Assert.Equal(expected, read.Edges);
        Assert.Empty(read.Notes);
    }

    [Fact]
    public void Sides_and_units_stay_as_they_were()
    {
        ReadingHints more = TableRows.Read("user,item,t\n1,1,20\n1,2,40", new() { TwoMode = true, TimeColumn = "t" }).More;
        TableRows read = TableRows.Read("item,user,t\n2,3,2026", more);
        Assert.Equal("user:3-item:2 at 1970-01-01T00:33:46", $"{read.Edges} at {read.Times}");
        Assert.Equal(["user", "item"], read.File.Sides!);
        Assert.Contains("without --two-mode", TableRows.Refusal("01/03/2026,x,y,2,wire", MorePayments with { TwoMode = true }));
    }
}
