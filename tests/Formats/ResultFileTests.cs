using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Results;

namespace Coterie.Tests.Formats;

public class ResultFileTests
{
    private const string LevelsAsLines = """
        {"id":0,"size":3,"members":["a","b","c"],"level":1}
        {"id":0,"size":2,"members":["a","b"],"level":0,"parent":0}
        """;

    private const string LevelsAsJson = """
        {"level":1,"unassigned":["d"],"communities":[
          {"id":0,"members":["a","b","c"],"level":1,"parent":null},{"id":0,"members":["a","b"],"level":0,"parent":0}]}
        """;

    private const string LevelsAsTable = "vertex,community,level,parent\na,0,1,\nb,0,1,\nc,0,1,\na,0,0,0\nb,0,0,0\nd,,,\n";

    [Theory]
    [InlineData(LevelsAsJson, null, "0: a b c / d")]
    [InlineData(LevelsAsJson, 0, "0: a b / c d")]
    [InlineData(LevelsAsTable, 1, "0: a b c / d")]
    [InlineData(LevelsAsTable, 0, "0: a b / c d")]
    [InlineData(LevelsAsLines, 0, "0: a b / c")]
    [InlineData("""{"level":2,"communities":[{"id":7,"members":["a",1]}]}""", 2, "7: a 1 / ")]
    [InlineData("[[1, 2], [\"x\"]]", null, ": 1 2, : x / ")]
    [InlineData("// saved on Monday\n[[1, 2]]", null, ": 1 2 / ")]
    [InlineData("""{"id":"3","size":"1","members":["a"],"level":"2"}""", 2, "3: a / ")]
    [InlineData("vertex,community,level,parent\na,0.0,1.0,\nb,,,\n", 1, "0.0: a / b")]
    [InlineData("name,department,level\na,sales,1\nb,sales,2\n", null, "sales: a b / ")]
    [InlineData("{3F25},red\n[admin],red\n", null, "red: {3F25} [admin] / ")]
    [InlineData("community,size,vertex\n4,2,a\n4,2,b\n", null, "4: a b / ")]
    public void One_level_is_read_with_its_labels_and_all_that_is_not_in_it(string text, int? level, string expected)
    {
        SavedLevel saved = Read(text, level);
        IEnumerable<string> communities = saved.Communities.Select(one => $"{one.Label}: {string.Join(' ', one.Members)}");
        Assert.Equal(expected, $"{string.Join(", ", communities)} / {string.Join(' ', saved.Unassigned)}");
    }

    [Theory]
    [InlineData(LevelsAsTable, null, "it has levels 0 to 1, and does not say which is the answer; choose one with --level")]
    [InlineData(LevelsAsLines, null, "does not say which is the answer")]
    [InlineData(LevelsAsJson, 2, "it has no level 2, but levels 0 to 1")]
    [InlineData("""{"level":2,"communities":[{"members":["a"]}]}""", 1, "it holds only level 2")]
    [InlineData("vertex,community\na,0\n", 1, "it does not name its level")]
    [InlineData("""{"seeds":["a"],"members":["a"]}""", null, "it holds searches")]
    [InlineData("community,size,name\n0,2,red\n", null, "does not list all members")]
    [InlineData("""[["a", null]]""", null, "it has 'null' where the name of a vertex belongs")]
    [InlineData("""{"a":0,"b":1}""", null, "nor a list of lists of names")]
    [InlineData("[0, 0, 1, 1]", null, "nor a list of lists of names")]
    [InlineData("```json\n[[1, 2]]\n```", null, "line 1 of result: it is not valid JSON")]
    [InlineData("""{"size":"n/a","members":["a"]}""", null, "a size of 'n/a'")]
    [InlineData("vertex,community,level,parent\na,0,top,\n", null, "line 2 of result: its level is 'top'")]
    [InlineData("[[]]", null, "it has no groups")]
    public void What_is_not_one_level_of_communities_is_refused(string text, int? level, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text, level)).Message);

    [Theory]
    [InlineData("7", "3.0", new[] { 7, 3 })]
    [InlineData("7", "07", null)]
    [InlineData("7", "-1", null)]
    [InlineData("7", "3.5", null)]
    public void Labels_are_ids_only_if_they_are_different_whole_numbers(string first, string second, int[]? ids) =>
        Assert.Equal(ids, Read($"vertex,community\na,{first}\nb,{second}\n", level: null).FindIds());

    private static SavedLevel Read(string text, int? level)
    {
        using UnpackedFile file = new(Files.Stream(text), "result", new());
        return ResultFile.ReadCommunities(file, new() { Level = level, LevelFlag = "--level" });
    }
}
