using System.Text;
using Coterie.Formats;

namespace Coterie.Tests.Formats;

public class EdgeListTests
{
    [Theory]
    [InlineData("1 2\n2 3\n", "1-2 2-3")]
    [InlineData("1 2\r\n2 3\r\n3 4", "1-2 2-3 3-4")]
    [InlineData("1 2\r2 3\r3 4\r", "1-2 2-3 3-4")]
    [InlineData("# Nodes: 3, Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n\n#2 9\n2   3  # why\n", "1-2 2-3")]
    [InlineData("% sym posweighted\n% 2 3 3\n1 2 4 1700000000\n2 3 1 1700000001\n", "1-2:4 2-3:1")]
    [InlineData("1 2\n007 7\n7 2\n", "007-7 1-2 2-7")]
    [InlineData("5 2000000000\n2000000000 9007199254740993", "2000000000-5 2000000000-9007199254740993")]
    [InlineData("C# F#\nF# ml\nml go", "C#-F# F#-ml go-ml")]
    [InlineData("dotnet #orleans\n#orleans #actors\n# a remark\n", "#actors-#orleans #orleans-dotnet")]
    [InlineData("a b 2\nb c", "a-b:2 b-c:1")]
    [InlineData("1 2\n2 3\n3 4 0.5\n", "1-2:1 2-3:1 3-4:0.5")]
    [InlineData("a b 1,5\nb c 2", "a-b:1.5 b-c:2")]
    [InlineData("a b {'weight': 2.5, 'kind': 'x'}\nb c {}", "a-b:2.5 b-c:1")]
    [InlineData("0 1 {}\n1 2 {}", "0-1 1-2")]
    [InlineData("New York,Los Angeles\nLos Angeles,San Jose", "Los Angeles-New York Los Angeles-San Jose")]
    [InlineData("Doe, J\tRoe, R\nRoe, R\tPoe, E", "Doe, J-Roe, R Poe, E-Roe, R")]
    [InlineData("\"Doe, J\",\"say \"\"hi\"\"\"\n\"two\nlines\",x", "Doe, J-say \"hi\" two\nlines-x")]
    [InlineData("\"Weird Al\" Yankovic\tx\nx\ty", "\"Weird Al\" Yankovic-x x-y")]
    [InlineData(" a | b \n b | c ", "a-b b-c")]
    [InlineData("Source,Target,Type,Label,Weight\na,b,Directed,,3\nb,a,Directed,,1", "a-b:4")]
    [InlineData("WEIGHT;To;From\n1,5;a;b\n1,250;b;c", "a-b:1.5 b-c:1.25")]
    [InlineData("sep=;\na,1;b\nb;c", "a,1-b b-c")]
    [InlineData("Payments of May,,\n,,\nsrc,dst,value\na,b,2,,\n", "a-b:2")]
    [InlineData("May report\n\nfrom\tto\na\tb", "a-b")]
    [InlineData("May report\nfrom to\n1 2", "1-2")]
    [InlineData(",,Values\nsource,target,weight\na,b,2", "a-b:2")]
    [InlineData("People,,Values\nsource,target,weight\na,b,2", "a-b:2")]
    [InlineData("target,weight\nheight,age", "age-height target-weight")]
    [InlineData("source,target\na,b\nsource,target\nb,c", "a-b b-c")]
    [InlineData("\"from\" \"to\"\n\"1\" \"a\" \"b\"", "a-b")]
    [InlineData("% bip unweighted\n1 1\n1 2", "L1-R1 L1-R2")]
    [InlineData(",source,target\n0,a,b\n1,b,c", "a-b b-c")]
    [InlineData(",0,1\n0,a,b\n1,b,c", "a-b b-c")]
    [InlineData("u v\n1 2\n2 3", "1-2 2-3")]
    [InlineData("author1,author2\nAda,Bob", "Ada-Bob")]
    [InlineData("node1,node2\nnode2,node3", "node1-node2 node2-node3")]
    [InlineData("from,to,year\na,b,2020", "a-b")]
    [InlineData("# source,target,weight\na,b,2", "a-b:2")]
    [InlineData("a,b\n'=1+1,-5", "-5-=1+1 a-b")]
    public void A_table_is_read_as_its_author_meant(string text, string edges) => Assert.Equal(edges, PlainGraph.Read(text).Summary);

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("# only a remark\n", "is empty")]
    [InlineData("source,target\n", "is empty")]
    [InlineData("1 2\n2 3\n4\n5 6", "line 3 of g.txt: it has only '4'")]
    [InlineData("a b 1\nb c NaN", "line 2 of g.txt: the weight 'NaN'")]
    [InlineData("a b NaN\nb c 1", "line 1 of g.txt: the weight 'NaN'")]
    [InlineData("a b 1\nb c -1", "line 2 of g.txt: the weight '-1' is not a finite positive number; --unweighted")]
    [InlineData("a b 1\nb c Infinity", "line 2 of g.txt: the weight 'Infinity'")]
    [InlineData("a b 1\nb c 1e999", "line 2 of g.txt: the weight '1e999'")]
    [InlineData("a b 1\nb c 1e-999", "'1e-999'")]
    [InlineData("a\tb\t1,234", "may mark thousands")]
    [InlineData("a;b;1,5\nb;c;1.250", "one may mark thousands")]
    [InlineData("source,target\nDoe, J,x", "line 2 of g.txt: it has 3 fields")]
    [InlineData("1 2\n2 3\n3 4 5 6", "line 3 of g.txt: it has 4 fields")]
    [InlineData("a,b\n,c\nd,e", "line 2 of g.txt: a vertex has an empty name")]
    [InlineData("a,b\n\"c,d\ne,f", "line 2 of g.txt: it opens a quote")]
    [InlineData("0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0", "adjacency matrix")]
    [InlineData("a -> b\nb -> c", "--source-column")]
    [InlineData("target,weight\nBob,1.5\nDan,3", "line 1 of g.txt: its header has a weight and only one end")]
    [InlineData("source,target,value\na,b,3\nb,c,NA", "line 3 of g.txt: the weight 'NA'")]
    [InlineData("1 2\n3\0 4", "not a text file")]
    public void A_broken_table_is_refused_with_its_place_and_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PlainGraph.Read(text, "g.txt")).Message);

    [Fact]
    public void Hints_override_guesses_and_guesses_are_noted()
    {
        const string Table = "who,knows,since\nAda,Bob,3";
        Assert.Equal("Ada-Bob:3", PlainGraph.Read(Table, hints: new() { WeightColumn = "Since" }).Summary);
        Assert.Equal("3-Bob", PlainGraph.Read(Table, hints: new() { SourceColumn = "3", TargetColumn = "knows" }).Summary);
        Assert.Equal("Ada-Bob knows-who", PlainGraph.Read(Table, hints: new() { Header = false, Unweighted = true }).Summary);
        Assert.Contains(PlainGraph.Read(Table).Notes, note => note.Contains("--weight-column can choose the column 'since'"));
        Assert.Contains("'1.0'", Assert.Single(PlainGraph.Read("1.0 2.0").Notes));
        Assert.Contains("--header", Assert.Single(PlainGraph.Read("who,knows\nAda,Bob").Notes));
        Assert.Contains(
            "'who', 'knows'", Assert.Throws<InputException>(() => PlainGraph.Read(Table, hints: new() { SourceColumn = "x" })).Message);
    }

    [Fact]
    public void Every_usual_encoding_gives_the_same_names_plain_or_packed()
    {
        const string Text = "Zoë Åke\nÅke €\n";
        Encoding[] marked = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        byte[][] files =
        [
            .. marked.Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(Text)]),
            Encoding.Unicode.GetBytes(Text),
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Text),
        ];
        Assert.All(files.Concat(files.Select(Files.Gzip)), file => Assert.Equal(["Zoë", "Åke", "€"], PlainGraph.Read(file).Names));
        Assert.Contains("Windows-1252", PlainGraph.Read(files[^1]).Notes[0]);
        Assert.Contains("line 3", Assert.Throws<InputException>(() => PlainGraph.Read([.. files[0], .. files[^1]])).Message);
    }

    [Fact]
    public void Lines_are_read_and_counted_right_across_buffers()
    {
        foreach (string end in new[] { "\n", "\r\n", "\r" })
        {
            string text = string.Concat(Enumerable.Range(0, 40_000).Select(i => $"{i} {i + 1}{end}"));
            Assert.Equal(Enumerable.Range(0, 40_000).Select(i => (i, i + 1, 1.0)), PlainGraph.Read(text).Edges);
            Assert.Contains("line 40001 ", Assert.Throws<InputException>(() => PlainGraph.Read(text + "x")).Message);
        }
    }

    [Fact]
    public void Input_past_a_limit_is_refused_by_the_name_of_the_limit()
    {
        byte[] text = Encoding.UTF8.GetBytes($"a b\n{new string('x', 5000)} b\n");
        (byte[] Bytes, InputLimits Limits, string Flag)[] cases =
        [
            (text, new(), "--max-name"),
            (text, new(LineBytes: 1000), "--max-line"),
            (Files.Gzip(text), new(UnpackedBytes: 1000), "--max-unpacked"),
            (Encoding.UTF8.GetBytes("graph [" + string.Concat(Enumerable.Repeat(" a [", 100))), new(), "--max-nesting"),
        ];
        Assert.All(cases, example =>
        {
            InputException error = Assert.Throws<InputException>(() => PlainGraph.Read(example.Bytes, limits: example.Limits));
            Assert.True(error.OverLimit);
            Assert.Contains(example.Flag, error.Message);
        });
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused() => Assert.Contains(
        "cut short",
        Assert.Throws<InputException>(() => PlainGraph.Read(Files.Gzip(File.ReadAllBytes(Files.Sample("karate.txt")))[..^20])).Message);
}
