using System.Text.Json;
using Coterie.Formats.Results;

namespace Coterie.Tests.Formats;

public class DendrogramWriterTests
{
    [Fact]
    public void Components_are_joined_last_at_one_height()
    {
        DendrogramWriter writer = new(["a", "b", "c", "d", "e"], [(3, 1), (0, 5)]);
        Assert.Equal("((c:5,e:5):0,(a:2,(d:1,b:1):1):3);\n", string.Concat(writer.Newick()));
        Assert.Equal("# [\"a\",\"b\",\"c\",\"d\",\"e\"]\n1 3 1 2\n0 5 2 3\n2 4 5 2\n6 7 5 5\n", string.Concat(writer.Linkage()));
    }

    [Fact]
    public void A_tree_may_have_one_leaf_or_none()
    {
        Assert.Equal(
            ("a;\n", ";\n"),
            (string.Concat(new DendrogramWriter(["a"], []).Newick()), string.Concat(new DendrogramWriter([], []).Newick())));
        Assert.Equal("# [\"a\"]\n", string.Concat(new DendrogramWriter(["a"], []).Linkage()));
    }

    [Theory]
    [InlineData("1.5-b", "1.5-b")]
    [InlineData("a_b", "'a_b'")]
    [InlineData("O'Neil (Jr.), x:1;", "'O''Neil (Jr.), x:1;'")]
    [InlineData("[東京]", "'[東京]'")]
    [InlineData("two\nlines", "'two\nlines'")]
    public void A_name_stays_one_name(string name, string inNewick)
    {
        DendrogramWriter writer = new([name, "z"], [(0, 1)]);
        Assert.Equal($"({inNewick}:1,z:1);\n", string.Concat(writer.Newick()));
        Assert.Equal([name, "z"], JsonSerializer.Deserialize<string[]>(string.Concat(writer.Linkage()).Split('\n')[0][1..])!);
    }

    [Fact]
    public void A_tree_may_be_as_deep_as_it_is_wide()
    {
        const int Leaves = 100_000;
        DendrogramWriter writer = new(
            [.. Enumerable.Repeat("v", Leaves)], Enumerable.Range(1, Leaves - 1).Select(leaf => (leaf == 1 ? 0 : Leaves + leaf - 2, leaf)));
        string tree = string.Concat(writer.Newick());
        Assert.StartsWith(new string('(', Leaves - 1) + "v:1,v:1):1,v:2):1,", tree);
        Assert.EndsWith($":1,v:{Leaves - 1});\n", tree);
    }
}
