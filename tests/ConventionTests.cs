using System.Reflection;
using System.Xml.Linq;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;
using Coterie.Silo;

namespace Coterie.Tests;

public class ConventionTests
{
    [Theory]
    [InlineData("Algorithms", "")]
    [InlineData("Formats", "")]
    [InlineData("Grains.Interfaces", "")]
    [InlineData("Grains", "Algorithms Formats Grains.Interfaces")]
    [InlineData("Client", "Grains.Interfaces")]
    [InlineData("Silo", "Client Formats Grains")]
    [InlineData("Cli", "Algorithms Formats Silo")]
    public void A_project_references_only_what_its_job_allows(string project, string allowed)
    {
        IEnumerable<string> referenced = XDocument.Load(Path.Combine(Files.Root, "src", project, $"Coterie.{project}.csproj"))
            .Descendants("ProjectReference").Attributes("Include").Select(path => path.Value.Split('/')[1]);
        Assert.Subset(allowed.Split(' ').ToHashSet(), referenced.ToHashSet());
    }

    [Theory]
    [InlineData("Coterie.Algorithms")]
    [InlineData("Coterie.Formats")]
    [InlineData("Coterie.Grains")]
    [InlineData("Coterie.Silo")]
    [InlineData("coterie")]
    public void Only_the_client_and_its_records_are_public(string assembly) =>
        Assert.DoesNotContain(Assembly.Load(assembly).GetExportedTypes(), type => type.Namespace?.StartsWith("Coterie", StringComparison.Ordinal) == true);

    [Fact]
    public void A_collection_pauses_every_search_so_only_a_heap_at_its_limit_forces_one()
    {
        string[] sources = Directory.GetFiles(Path.Combine(Files.Root, "src"), "*.cs", SearchOption.AllDirectories);
        IEnumerable<string> forcing = sources.Where(file => File.ReadAllText(file).Contains("GC.Collect(", StringComparison.Ordinal));
        Assert.Equal(["HeapRoom.cs"], forcing.Select(Path.GetFileName));
    }

    [Fact]
    public void Every_method_option_and_setting_is_in_the_docs()
    {
        string docs = string.Concat(Directory.GetFiles(Path.Combine(Files.Root, "docs"), "*.md").Select(File.ReadAllText));
        OptionSet[] sets =
        [
            .. MethodCatalog.Searches.All,
            .. MethodCatalog.Jobs.All,
            .. new[] { typeof(ServerSettings), typeof(EngineSettings), typeof(ReadingOptions) }.Select(OptionSet.Of),
        ];
        IEnumerable<string> names = sets.SelectMany(set => set.Options)
            .Select(option => option.Declared.Secret ? option.Variable : option.Name == "fileName" ? option.Name : option.Flag)
            .Concat(sets.Select(set => set.Method?.Name).OfType<string>());
        Assert.All(names.Distinct(), name => Assert.Contains($"`{name}", docs));
    }

    [Theory]
    [InlineData("cacheSize", "512MB", "536870912")]
    [InlineData("cacheSize", "1.5 GiB", "1610612736")]
    [InlineData("maxSeeds", "1e3", "1000")]
    [InlineData("cacheSize", "lots", "cacheSize must be a size of at least 0B, not lots.")]
    [InlineData("maxSeeds", "3000000000", "maxSeeds must be a whole number of at least 1, not 3000000000.")]
    public void A_setting_takes_the_usual_spellings_and_says_what_it_needs(string name, string text, string expected)
    {
        (EngineSettings settings, OptionInfo option) = (new(), OptionSet.Of(typeof(EngineSettings)).Find(name)!);
        Assert.Equal(expected, Record.Exception(() => option.Set(settings, text, name))?.Message ?? $"{option.Get(settings)}");
    }
}
