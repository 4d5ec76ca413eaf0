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
    [InlineData("a -> b\nb -> c", "a-b b-c")]
    [InlineData("#gene1\tgene2\tid1\tid2\tscore\nTP\tMD\t71\t72\t0.5\nMD\tAT\t72\t73\t0.25", "AT-MD MD-TP")]
    [InlineData("#ID(s) interactor A\tID(s) interactor B\tAlias(es)\nu:P1\tu:P2\t-\nu:P3\tu:P4\t-", "u:P1-u:P2 u:P3-u:P4")]
    [InlineData("#BioGRID Interaction ID\tGene Interactor A\tGene Interactor B\tScore\n103\t64\t23\t-\n117\t84\t88\t-", "23-64 84-88")]
    [InlineData("#node1\tnode2\nTP\tMD\nMD\tAT", "AT-MD MD-TP")]
    [InlineData("# FromNodeId\tToNodeId\tCount\n1\t2\t5\n2\t3\t1", "1-2:5 2-3:1")]
    [InlineData("# src dst time\n1 2 50\n2 3 70", "1-2 2-3")]
    [InlineData("# my small graph\n1 2 5\n2 3 7", "1-2:5 2-3:7")]
    [InlineData("source;target\n#a;#b\n#b;#c", "#a-#b #b-#c")]
    [InlineData("#a\t#b\n#b\tc\nc\t#d", "#a-#b #b-c #d-c")]
    [InlineData("#a|#b|2\n#b|#c|3", "#a-#b:2 #b-#c:3")]
    [InlineData("id,user,friend\n1,ada,bob\n2,bob,cy", "ada-bob bob-cy")]
    [InlineData("id,parent,depth\n2,1,1\n3,2,2\n4,2,2", "1-2 2-3 2-4")]
    [InlineData("date,home,away\n2026-01-03,Ayr,Hull\n2026-01-04,Hull,York", "Ayr-Hull Hull-York")]
    [InlineData("2026-01-03 10:00,ada,bob,3\n2026-01-04 11:00,bob,cy,4", "ada-bob:3 bob-cy:4")]
    [InlineData("100 7 8\n100 8 9\n120 7 9\n140 9 6", "6-9 7-8 7-9 8-9")]
    [InlineData("1 2 3\n1 3 2\n2 3 4\n3 4 2", "1-2:3 1-3:2 2-3:4 3-4:2")]
    [InlineData("trip,day,from_stop,to_stop\n7,3/27/97,11,2\n7,3/27/97,2,5\n8,3/28/97,5,4", "11-2 2-5 4-5")]
    [InlineData("survey,alter1,alter2\n1985001,1,2\n1985001,1,3", "1-2 1-3")]
    [InlineData("user,item,score1,score2\nada,7,1,2\nbob,8,2,1", "7-ada 8-bob")]
    [InlineData("V1\tV2\nA8\tO7\nA8\tP1", "A8-O7 A8-P1")]
    [InlineData("e 1 2\ne 2 3\ne 3 1", "1-2 1-3 2-3")]
    [InlineData("0 1 1\n0 2 2\n0 3 3", "0-1:1 0-2:2 0-3:3")]
    [InlineData("student,club,city\na,x,p\nb,x,q\nc,x,r", "a-x b-x c-x")]
    [InlineData("1 2 1\n1 3 2\n1 4 5\n1 5 4", "1-2:1 1-3:2 1-4:5 1-5:4")]
    [InlineData("n,m,e.src,e.dst\n1,3,x,y", "x-y")]
    [InlineData("u,v,start,end\na,b,2001,2004\nb,c,2002,2009", "a-b b-c")]
    [InlineData("head,relation,tail\noak,shades,yew\nfir,feeds,elm", "elm-fir oak-yew")]
    [InlineData("a b friend\nb c friend\nb d kin", "a-b b-c b-d")]
    [InlineData("user,item\nada,tea\nbob,jam", "ada-tea bob-jam")]
    [InlineData("user,item\nitem,tea\nbob,jam", "bob-jam item-tea item-user")]
    [InlineData("wooer,wooed\nAda,Bob\nCy,Dan", "Ada-Bob Cy-Dan")]
    [InlineData("Eve,Fay\nAda,Bob\nBob,Dan", "Ada-Bob Bob-Dan Eve-Fay")]
    [InlineData("a b 1700000000\nb c 1700003600", "a-b b-c")]
    [InlineData("a,b,1700000000123\nb,c,1700003600456", "a-b b-c")]
    [InlineData("a b 1000000000\nb c 2000000000", "a-b:1000000000 b-c:2000000000")]
    [InlineData("a;b;1.250\nb;c;1,5", "a-b:1250 b-c:1.5")]
    [InlineData("a,b,\"1,250\"\nb,c,\"$12,000.50\"", "a-b:1250 b-c:12000.5")]
    [InlineData("a\tb\t1,250\nb\tc\t0,5", "a-b:1.25 b-c:0.5")]
    [InlineData("a;b;1.250\nb;c;2.500", "a-b:1.25 b-c:2.5")]
    [InlineData("3 4\n1 2\n2 3\n1 3\n3 1", "1-2 1-3 2-3")]
    [InlineData("3\n0 1\n1 2", "0-1 1-2")]
    [InlineData("5 4\n4 3\n3 2\n2 1\n1 0", "0-1 1-2 2-3 3-4 4-5")]
    [InlineData(":START_ID,year:int,:END_ID,weight:double\na,1999,b,2", "a-b:2")]
    [InlineData(":START_ID(User),:END_ID(Film),:TYPE\n1,1,SAW", "Film:1-User:1")]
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
    [InlineData("a;b;1,5\nb;c;1.25", "one may mark thousands")]
    [InlineData("source,target\nDoe, J,x", "line 2 of g.txt: it has 3 fields")]
    [InlineData("1 2\n2 3\n3 4 5 6", "line 3 of g.txt: it has 4 fields")]
    [InlineData("a,b\n,c\nd,e", "line 2 of g.txt: a vertex has an empty name")]
    [InlineData("a,b\n\"c,d\ne,f", "line 2 of g.txt: it opens a quote")]
    [InlineData("a b c\nb c d\nb d a", "--source-column")]
    [InlineData("(1, 2)\n(2, 3)", "would be part of the names '(1' and '2)'")]
    [InlineData("a b;\nb c;", "would be part of the names 'a' and 'b;'")]
    [InlineData("Id,Label\n1,Ada\n2,Bob", "it lists vertices, not edges")]
    [InlineData("personId:ID,born:int\np1,1970\np2,1980\np3,1990", "it lists vertices, not edges")]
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

    [Theory]
    [InlineData("a\tb\t1,234", "'1,234' on line 1 was read as 1234")]
    [InlineData("from,to\na,NULL\nb,NULL", "2 ends of edges may stand for no value, such as 'NULL' on line 2")]
    [InlineData("userId,movieId\n1,1\n1,2", "The same number in 'userId' and in 'movieId' is one vertex")]
    [InlineData("a b 2001\nb c 2004", "may hold times or ids; if so, give --unweighted")]
    [InlineData("a b 1700000000\nb c 1700003600", "--weight-column 3")]
    [InlineData("gene,target,source\nTP,MD,curated\nMD,AT,mined", "Edges join the column 'source' and the column 'target'")]
    [InlineData("a1,a2,row_id,count\nx,y,1,4\ny,z,2,5", "--weight-column can choose the column 'count'")]
    public void A_doubtful_cell_or_column_is_noted(string text, string note) =>
        Assert.Contains(PlainGraph.Read(text).Notes, made => made.Contains(note));

    [Fact]
    public void A_quoted_NA_is_a_name_like_any_other() => Assert.Empty(PlainGraph.Read("\"NA\",ZA", hints: new() { Header = false }).Notes);

    [Fact]
    public void Words_that_never_come_again_are_a_header_only_if_the_whole_file_shows_that()
    {
        string ring = string.Concat(Enumerable.Range(0, 300).Select(place => $"{Name(place)},{Name((place + 1) % 300)}\n"));
        Assert.Equal(300, PlainGraph.Read("wooer,wooed\n" + ring).Count);
        Assert.Equal(302, PlainGraph.Read($"wooer,wooed\n{ring}wooed,{Name(5)}").Count);

        static string Name(int number) => string.Concat($"{number:000}".Select(digit => (char)(digit - '0' + 'a')));
    }

    [Fact]
    public void A_sorted_list_whose_weights_look_like_vertices_keeps_its_columns()
    {
        IEnumerable<string> rows =
            from source in Enumerable.Range(1, 150)
            from target in Enumerable.Range(source + 1, 150 - source)
            select $"{source} {target} {1 + (source * target % 150)}\n";
        PlainGraph graph = PlainGraph.Read(string.Concat(rows));
        Assert.Equal((150 * 149 / 2, 7.0), (graph.Edges.Count(), graph.Weight(graph["2"], graph["3"])));
    }

    [Fact]
    public void A_decimal_comma_far_down_decides_for_the_weights_above_it()
    {
        string text = string.Concat(Enumerable.Range(0, 300).Select(place => $"a{place};a{place + 1};1.500\n")) + "x;y;0,5";
        Assert.Equal((300 * 1500) + 0.5, PlainGraph.Read(text).Edges.Sum(edge => edge.Weight));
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
