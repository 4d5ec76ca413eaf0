using Coterie.Formats;

namespace Coterie.Tests.Formats;

/// <summary>The hints that choose among a table's rows, and the one that keeps its sides apart.</summary>
public class RowHintTests
{
    private const string Payments = """
        time,payer,payee,amount,type
        2026-03-01T10:00:00,a,b,5,card
        2026-03-02T10:00:00,b,c,1200,wire
        2026-03-03T10:00:00,c,d,"1,500.50",wire
        2026-03-04T10:00:00,d,e,NA,
        """;

    private static readonly ReadingHints Skipping = new() { SkipsBadRows = true };

    [Theory]
    [InlineData("type = wire", "b-c c-d")]
    [InlineData("amount >= 1000", "b-c c-d")]
    [InlineData("amount > 1500 or Payer = a", "a-b c-d")]
    [InlineData("amount != 5", "b-c c-d")]
    [InlineData("not (type in (wire, card))", "d-e")]
    [InlineData("not (time < 2026-03-03)", "c-d d-e")]
    [InlineData("time = '2026-03-02 11:00+01:00'", "b-c")]
    public void A_condition_chooses_the_rows_and_their_vertices(string where, string expected)
    {
        TableRows read = TableRows.Read(Payments, new() { Where = where });
        Assert.Equal(expected, read.Edges);
        Assert.Equal(expected.Split(' ', '-').Distinct(), read.Names);
        Assert.Contains($"Left out {4 - read.Rows.Count} row", read.Notes);
    }

    [Theory]
    [InlineData("1 2 5\n2 3 9\n3 4 1", "column3 > 4", "1-2:5 2-3:9")]
    [InlineData("1 2\n2 3\n3 4\n4 5", "1 != 3", "1-2 2-3 4-5")]
    [InlineData("0 1 1\n1 0 1\n1 1 0", "3 = 1", "0-1:1 1-0:1")]
    [InlineData("a pp b\nb pd c\nc pp a", "2 = pp", "a-b c-a")]
    [InlineData("source;target;sum\na;b;1.234\nb;c;999,5", "sum > 1000", "a-b")]
    [InlineData("type,source,target,weight\nfee,a\nfee,,b,x\nwire,a,b,2", "type = wire", "a-b:2")]
    [InlineData("# from\tto\tkind\n1\t2\tx\n2\t3\ty", "kind = y", "2-3")]
    public void A_condition_works_on_any_table_of_edges(string text, string where, string expected) =>
        Assert.Equal(expected, TableRows.Read(text, new() { Where = where }).Edges);

    [Theory]
    [InlineData("type = ", "--where ends where it needs a value.")]
    [InlineData("type = wire and sum > 1", "--where asks for 'sum' at character 17, but the columns are 'time', 'payer',")]
    [InlineData("time > 03/01/2026", "--where has '03/01/2026' at character 8, where it needs a time such as")]
    [InlineData("time > 2026-02-30", "--where has '2026-02-30' at character 8")]
    [InlineData("time > 2026", "--where has '2026' at character 8")]
    [InlineData("type = cash", "none of its 4 rows meets --where 'type = cash'.")]
    public void A_wrong_condition_is_refused_with_its_place(string where, string expected) =>
        Assert.Contains(expected, TableRows.Refusal(Payments, new() { Where = where, TimeColumn = "time" }));

    [Theory]
    [InlineData("1772323199", "1772323200")]
    [InlineData("1772323199999", "1772323200000")]
    [InlineData("28/02/2026", "01/03/2026")]
    public void A_time_in_a_condition_compares_with_any_form_in_the_time_column(string before, string at)
    {
        string text = $"source,target,t\na,b,{before}\nb,c,{at}";
        Assert.Equal("b-c", TableRows.Read(text, new() { Where = "t >= 2026-03-01", TimeColumn = "t" }).Edges);
        Assert.Contains("with a time as text", TableRows.Read(text, new() { Where = "t != 2026-03-01" }).Notes);
    }

    [Fact]
    public void Bad_rows_are_counted_by_cause_and_add_no_vertex()
    {
        const string Text = """
            source,target,weight,time
            a,b,1,2026-01-01
            p
            q,,1,2026-01-01
            r,s,-1,2026-01-01
            t,u,1,2026-02-30
            v,w,1
            x,y,1,2026-01-01,more
            b,c,2,2026-01-02
            """;
        TableRows read = TableRows.Read(Text, Skipping with { TimeColumn = "time" });
        Assert.Equal(["a", "b", "c"], read.Names);
        Assert.Contains(
            "Skipped 6 bad rows: 2 with too few or too many fields (first on line 3), 1 with an empty end (first on line 4), " +
            "1 with a bad weight (first on line 5), 2 with a bad time (first on line 6).",
            read.Notes);
        Assert.EndsWith("two vertices; --bad-rows skip leaves out such rows.", TableRows.Refusal(Text, new()));
    }

    [Fact]
    public void Skipping_has_its_limits()
    {
        Assert.Contains("every row is bad; on line 2 the weight 'x'", TableRows.Refusal("source,target,weight\na,b,x\nb,,1", Skipping));
        Assert.Contains("--max-name", TableRows.Refusal($"source,target\na,b\nb,{new string('c', 5000)}", Skipping));
        Assert.Contains("not closed", TableRows.Refusal("source,target\na,b\n\"b,c\nc,d", Skipping with { Separator = "comma" }));
    }

    [Fact]
    public void A_window_ends_at_the_newest_row_that_is_read()
    {
        const string Text = """
            source,target,weight,time,type
            a,b,1,2026-01-08,x
            b,c,1,2026-01-08T00:00:01,x
            d,d,0,2026-01-10,x
            e,f,1,2026-02-01,y
            g,h,bad,2026-02-01,x
            """;
        TableRows read = TableRows.Read(Text, Skipping with { TimeColumn = "time", Where = "type = x", Window = TimeSpan.FromDays(2) });
        Assert.Equal(["b", "c", "d"], read.Names);
        Assert.Contains("after 2026-01-08T00:00:00Z and up to 2026-01-10T00:00:00Z, and leaves out 1 older row.", read.Notes);
    }

    [Theory]
    [InlineData("user_id,item_id\n5,5", "user_id:5-item_id:5", "user_id", "item_id")]
    [InlineData("1 1\n1 2\n2 2", "source:1-target:1 source:1-target:2 source:2-target:2", "source", "target")]
    [InlineData("id,id\n1,1\n2,2\n3,3", "source:1-target:1 source:2-target:2 source:3-target:3", "source", "target")]
    [InlineData("a,a:b\n1,1\n2,2", "source:1-target:1 source:2-target:2", "source", "target")]
    [InlineData("% bip\n1 1", "left:1-right:1", "left", "right")]
    [InlineData(":START_ID(Person),:END_ID(Film)\n1,1", "Person:1-Film:1", "Person", "Film")]
    public void Two_modes_keep_equal_names_apart(string text, string expected, params string[] sides)
    {
        TableRows read = TableRows.Read(text, new() { TwoMode = true });
        Assert.Equal(expected, read.Edges);
        Assert.Equal(sides, read.File.Sides);
        Assert.Null(TableRows.Read(text, new()).File.Sides);
    }

    [Theory]
    [InlineData(true, "user_id,item_id", "author,paper", "userId,movieId", "patient_id,clinic_id", "userid,itemid", "Gene,Disease")]
    [InlineData(false, "payer,payee", "follower,followed", "from,to", "user1,user2", "user_id,friend_id", "rater_id,ratee_id")]
    [InlineData(false, "student,teacher", "item_id,related_item_id", "paper_id,citation_id", "buyer_id,seller_id")]
    public void Titles_of_two_kinds_with_shared_names_point_to_two_modes(bool isNoted, params string[] headers) => Assert.All(
        headers,
        header =>
        {
            Assert.Equal(isNoted, TableRows.Read($"{header}\n1,7\n2,8\n3,1", new()).Notes.Contains("--two-mode"));
            Assert.DoesNotContain("--two-mode", TableRows.Read($"{header}\n1,7\n2,8\n3,9", new()).Notes);
        });

    [Theory]
    [InlineData("graph [ edge [ source 1 target 2 ] ]", "in the format gml")]
    [InlineData("*Vertices 2\n*Edges\n1 2", "in the format pajek")]
    [InlineData("1: 2 3\n2: 3 4 5\n3: 1", "an adjacency list", "adjacency")]
    public void A_format_refuses_by_name_what_it_cannot_heed(string text, string kind, string? format = null)
    {
        (string, ReadingHints)[] cases =
        [
            ("--where", new() { Where = "a = b" }),
            ("--time-column", new() { TimeColumn = "t" }),
            ("--two-mode", new() { TwoMode = true }),
            ("--bad-rows skip", Skipping),
            ("an append", TableRows.Read("1 2", new()).More),
        ];
        foreach ((string flag, ReadingHints hints) in cases)
        {
            Assert.Contains($"{kind}, and {flag} needs", TableRows.Refusal(text, hints with { Format = format }));
        }
    }
}
