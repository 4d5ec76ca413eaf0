using System.Globalization;
using Coterie.Cli.Input;

namespace Coterie.Tests.Formats;

/// <summary>Whole imports of files that are easy to misread.</summary>
public sealed class AwkwardFileTests : IDisposable
{
    private readonly CoterieEngine _engine = new();

    [Fact]
    public async Task Each_published_kind_is_read_right_or_says_what_is_doubtful()
    {
        foreach (string[] row in Files.SharedTable("data/awkward/expected.tsv"))
        {
            ReadingOptions options = new() { FileName = row[0], WeightColumn = row[1].Split(' ').ElementAtOrDefault(1), NoIndex = true };
            await using Stream file = InputPaths.Open(Files.Shared("data/awkward/" + row[0]));
            string said;
            try
            {
                Graph graph = await _engine.ImportAsync("g", file, options);
                double weight = Math.Round((await graph.ReadEdgesAsync().ToArrayAsync()).Sum(edge => edge.Weight), 9);
                bool hasWeight = row[4].Split(" or ").Contains(weight.ToString(CultureInfo.InvariantCulture));
                if (hasWeight && $"{graph.Info.Vertices}" == row[2] && $"{graph.Info.Edges}" == row[3])
                {
                    continue;
                }

                said = string.Concat(graph.Info.Notes);
            }
            catch (CoterieException error)
            {
                said = error.Message.Replace(row[0], "");
            }

            Assert.True(row[5].Length > 0 && said.Contains(row[5]), $"{row[0]}: {said}");
        }
    }

    [Theory]
    [InlineData("Ann\u00A0Lee", "Ann Lee", true)]
    [InlineData("Zoe\u0308", "Zo\u00EB", true)]
    [InlineData("Vie\u0323\u0302t", "Vi\u1EC7t", true)]
    [InlineData("\u1112\u1161\u11AB", "\uD55C", true)]
    [InlineData("\uFF21nn", "Ann", true)]
    [InlineData("Ann\u200B", "Ann", true)]
    [InlineData("Zoe\u0301", "Zo\u00EB", false)]
    public async Task Names_that_only_look_the_same_stay_apart_with_a_note(string first, string second, bool lookAlike)
    {
        Graph graph = await _engine.ImportAsync("g", [new Edge(first, "x"), new(second, "x")]);
        Assert.Equal(3, graph.Info.Vertices);
        Assert.Equal(lookAlike, graph.Info.Notes.Any(note => note.Contains($"such as '{second}'")));
    }

    [Theory]
    [InlineData("""{"nodes":[{"id":"a","club":"x"},{"id":"b","club":NaN}],"links":[]}""", "x|")]
    [InlineData("graph { a; node [club=y]; a -- b }", "|y")]
    [InlineData("nodedef>name,club VARCHAR\na,x\nb,y\nedgedef>node1,node2", "x|y")]
    public async Task Vertices_get_the_attributes_that_the_file_means(string text, string clubs)
    {
        Graph graph = await _engine.ImportAsync("g", Files.Stream(text));
        VertexAttributes[] vertices = await graph.ReadAttributesAsync().ToArrayAsync();
        Assert.Equal(clubs, string.Join('|', vertices.Select(vertex => vertex.Values.GetValueOrDefault("club") ?? "")));
    }

    public void Dispose() => _engine.Dispose();
}
