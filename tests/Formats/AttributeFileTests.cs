using System.Buffers;
using System.Text;
using Coterie.Formats;
using Coterie.Formats.Attributes;
using Coterie.Formats.Containers;
using Coterie.Formats.Graphs;
using Coterie.Formats.Registry;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Formats;

public class AttributeFileTests
{
    private static readonly string[] Vertices = ["0", "1", "2", "3", "ann", "bob", "#cy"];

    [Theory]
    [InlineData("name,age,town\nann,31,Oslo\nbob,,\"Rome, IT\"", "ann age=31d town=Oslo|bob town=Rome, IT")]
    [InlineData("People\n\nname;age\nann;31,5\nbob;1.200,25\nTotal;9", "ann age=31.5d|bob age=1200.25d")]
    [InlineData("Exported,today\nname,pay\nann,\"$1,200.50\"\nbob,NA\n0,(3)\n1,12%", "0 pay=-3d|1 pay=12d|ann pay=1200.5d")]
    [InlineData("name;views\nann\u00A0;11.194\nbob;50", "ann views=11194d|bob views=50d")]
    [InlineData("name;a;b\nann;11.194;0.5", "ann a=11.194d b=0.5d")]
    [InlineData("rank,days,new_id\n77,3,1\n78,900,0\n79,5,2", "0 rank=78d days=900d|1 rank=77d days=3d|2 rank=79d days=5d")]
    [InlineData(",user,zip\n0,1.0,02134\n1,0.0,10001", "0 zip=10001|1 zip=02134")]
    [InlineData("0 1\n1 1\n2 0\n3 0", "0 value=1|1 value=1|2 value=0|3 value=0")]
    [InlineData("99\tx\n0\ty", "0 value=y")]
    [InlineData("account,kind\nzed,person\nann,person\nbob,shop", "ann kind=person|bob kind=shop")]
    [InlineData("login,role\nzed,user\nyan,member\nann,admin", "ann role=admin")]
    [InlineData("zed,red,7\nann,red,8\nbob,blue,9.5", "ann column 2=red column 3=8d|bob column 2=blue column 3=9.5d")]
    [InlineData("who,team,lead\nann,team,x\nbob,red,y", "ann team=team lead=x|bob team=red lead=y")]
    [InlineData("id,age\n0,1\n1,1\n2,0\n3,0", "0 age=1d|1 age=1d|2 age=0d|3 age=0d")]
    [InlineData("id,dept\nann,17.0\nbob,NaN", "ann dept=17")]
    [InlineData("# who age\nann 3\n# a comment\n#cy 4", "ann age=3d|#cy age=4d")]
    [InlineData("\"age\" \"town\"\n\"ann\" 3 \"New York\"\n\"bob\" 4 \"Rome\"", "ann age=3d town=New York|bob age=4d town=Rome")]
    [InlineData("name,note\nann,\nbob,\n0,x", "0 note=x")]
    [InlineData("name,a,A,\nann,x,y", "ann a=x A (2)=y")]
    [InlineData("name,likes\nann,go; jazz;go\nbob,jazz", "ann likes=[go+jazz]|bob likes=[jazz]")]
    [InlineData("name,keywords\nann,\"a, b\"\nbob,c", "ann keywords=[a+b]|bob keywords=[c]")]
    [InlineData("name,bio\nann,\"Tall; kind, shy\"\nbob,Short", "ann bio=Tall; kind, shy|bob bio=Short")]
    [InlineData("name\tlikes\nann\t['a,b', \"it's\", 3]\nbob\t[]", "ann likes=[a,b+it's+3]")]
    [InlineData("name,likes\nann,go\nbob,go\nann,jazz", "ann likes=[go+jazz]|bob likes=[go]")]
    [InlineData("name,a,b\nann,x,\nann,x,y", "ann a=x b=y")]
    public void A_table_is_read_as_it_is_meant(string table, string expected) => Assert.Equal(expected, ReadTable(table).Values);

    [Fact]
    public void Options_override_each_guess()
    {
        const string Table = "a,b,c,d,e\n0,1,7,x y,007\n1,0,8,y,3";
        Assert.Equal(
            "0 c=8 d=[y] e=3d|1 c=7 d=[x+y] e=7d", ReadTable(Table, "B", new("c=discrete, d=terms,e=numeric,*=skip", "space")).Values);
        Assert.Equal(ReadTable(Table, "b").Values, ReadTable(Table, "2").Values);
        Assert.Equal("bob x=y", ReadTable("ann,x\nbob,y", header: true).Values);
    }

    [Theory]
    [InlineData("name,age\nann,3\nzed,4", "Skipped 1 row of the table for no vertex of the graph, such as 'zed' on line 3.")]
    [InlineData("name,age\nann,3", "no row for 6 vertices")]
    [InlineData("name,pay\nann,\"1,234\"", "'1,234' on line 2 was read as 1234")]
    [InlineData("name;pay\nann;1,234", "'1,234' on line 2 was read as 1.234")]
    [InlineData("name,age\n0,20\n1,31\n2,42\n3,53\nann,64\nbob,old", "'age' is not numeric, because line 7 has 'old'")]
    [InlineData("ann,red\nbob,blue", "taken for a vertex, not a header")]
    public void A_guess_or_a_loss_is_noted(string table, string note) => Assert.Contains(note, ReadTable(table).Notes);

    [Theory]
    [InlineData("name,age\nzed,3x", null, null, "no column names a vertex of the graph, whose names are such as '0'")]
    [InlineData("name,age\nann,30", "age", null, "no row of the column 'age' names a vertex")]
    [InlineData("name,age\nann,30", "who", null, "its columns are 'name', 'age'")]
    [InlineData("name\nann\nbob", null, null, "no column beside")]
    [InlineData("name,town\nann,Oslo\n0,Bern\nbob,Rome, IT", null, null, "line 4")]
    [InlineData("name,age,town\nann,30,x\nann,31,x", null, null, "another 'age' on line 2")]
    [InlineData("name,age\nann,30\nbob,old", null, "age=numeric", "line 3 of the file: 'old' is not a number")]
    [InlineData("name,age\nann,30", null, "aeg=numeric", "its attributes are 'age'")]
    [InlineData("name,age\nann,30", null, "age=float", "not 'float'")]
    [InlineData("name,age\nann,30", null, "age", "NAME=TYPE")]
    [InlineData("{\"ann\": {\"age\": 3}}", null, null, "it is not a table")]
    [InlineData("", null, null, "it is empty")]
    [InlineData(";\n", null, null, "no column names a vertex")]
    public void A_bad_table_is_refused_with_its_cause(string table, string? key, string? types, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => ReadTable(table, key, new(types))).Message);

    [Fact]
    public void Too_many_attributes_are_refused_unless_they_are_skipped()
    {
        string graph = $"graph [ node [ id 1 {string.Concat(Enumerable.Range(0, 5000).Select(key => $"k{key} 7 "))} ] ]";
        Assert.True(Assert.Throws<InputException>(() => ReadGraph(graph)).OverLimit);
        Assert.Equal("1 k9=7d", ReadGraph(graph, new("k9=numeric,*=skip")));
        Assert.Contains(
            "--max-attributes",
            Assert.Throws<InputException>(() => ReadGraph("graph [ node [ id 1 a 2 ] ]", limits: new(AttributeBytes: 9))).Message);
    }

    [Theory]
    [InlineData("""
        graph [ node [ id 1 label "a" v "5" w 2.5 t "x" t "y" graphics [ x 1 ] ]
          node [ id 2 label "b" t "_networkx_list_start" t "z" ] ]
        """, "a v=5 w=2.5d t=[x+y]|b t=[z]")]
    [InlineData(
        """{"nodes":[{"id":"a","name":"Ann","t":["x",1],"ok":true,"no":null,"viz":{"x":1}},{"data":{"id":"b","w":7}}],"links":[]}""",
        "a name=Ann t=[x+1] ok=true|b w=7d")]
    [InlineData("""
        <graphml><key id="d" for="node" attr.name="team"><default>red</default></key>
        <key id="z" for="node" attr.name="z" attr.type="string"/>
        <graph><node id="a"><data key="z">9</data></node><node id="b"><data key="d">blue</data></node></graph></graphml>
        """, "a z=9 team=red|b team=blue")]
    [InlineData("""
        <gexf><graph><attributes class="node"><attribute id="0" title="t" type="liststring"/></attributes>
        <nodes><node id="0" label="a"><attvalues><attvalue for="0" value="x|y"/></attvalues></node></nodes></graph></gexf>
        """, "a t=[x+y]")]
    [InlineData("graph { a [team=red, age=30]; a -- b [kind=x]; a [team=blue] }", "a team=blue age=30d")]
    public void A_graph_file_gives_its_vertices_fields(string text, string expected) => Assert.Equal(expected, ReadGraph(text));

    [Theory]
    [InlineData("gml")]
    [InlineData("graphml")]
    [InlineData("gexf")]
    [InlineData("dot")]
    [InlineData("json")]
    public void What_is_written_is_read_back(string format)
    {
        Dictionary<string, object>[] values =
        [
            new()
            {
                ["text"] = "Zoë \"<&>\\ 東京\u001b",
                ["real"] = -1e-7,
                ["tags"] = new[] { "a,b", "\"c\\\"", "[d|e]" },
                ["group"] = "7",
                ["name"] = "Ann",
            },
            new() { ["real"] = 1e21, ["tags"] = new[] { "one" }, ["name"] = "Bob" },
        ];
        AttributeSchema schema = new(values[0].Select(entry =>
            new AttributeColumn(
                entry.Key, entry.Value switch { double => ColumnType.Numeric, string => ColumnType.Discrete, _ => ColumnType.Terms })));
        Array.ForEach(values, schema.Observe);
        ArrayBufferWriter<byte> output = new();
        GraphWriter writer = GraphFormats.Named(format).CreateWriter(new(2, 1, false, Attributes: schema), output);
        writer.Begin();
        writer.WriteVertex("1", -1, values[0]);
        writer.WriteVertex("2", -1, values[1]);
        writer.WriteEdge("1", "2", 1);
        writer.Finish();
        Assert.Equal(
            "1 text=Zoë \"<&>\\ 東京\u001b real=-1E-07d tags=[a,b+\"c\\\"+[d|e]] group=7 name_=Ann|2 real=1E+21d tags=[one] name_=Bob",
            ReadGraph(Encoding.UTF8.GetString(output.WrittenSpan)));
        Assert.Contains("name_", writer.Renaming);
    }

    private static (string Values, string Notes) ReadTable(
        string text, string? key = null, AttributeHints? hints = null, bool? header = null)
    {
        using UnpackedFile file = new(Files.Stream(text), null, new());
        AttributeTableReader reader =
            new(file, new() { Header = header }, key, new(Vertices.Length, Vertices[..3], name => Array.IndexOf(Vertices, name)));
        return (Spell(reader.Read(hints ?? new()), Vertices), string.Join('\n', file.Notes));
    }

    private static string ReadGraph(string text, AttributeHints? hints = null, InputLimits? limits = null)
    {
        using UnpackedFile file = new(Files.Stream(text), null, limits ?? new());
        PlainGraph graph = new();
        AttributeTable table = new(file, hints ?? new());
        GraphReader.Read(file, new(), graph, table);
        return Spell(table, graph.Names);
    }

    /// <summary>A number ends in d, and terms are in brackets.</summary>
    private static string Spell(AttributeTable table, IEnumerable<string> names)
    {
        AttributeColumn[] columns = table.Settle(vertex => vertex);
        return string.Join('|', names.Select((name, vertex) => (Name: name, Values: table.ValuesOf(vertex)))
            .Where(row => row.Values.Count > 0)
            .Select(row => row.Name + string.Concat(row.Values.Select(cell => $" {columns[cell.Attribute].Name}={Show(cell.Value)}"))));

        static string Show(object value) =>
            value switch { double number => $"{number}d", string[] terms => $"[{string.Join('+', terms)}]", _ => (string)value };
    }
}
