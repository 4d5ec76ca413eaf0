using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;
using Coterie.Formats.Registry;
using Coterie.Silo;

namespace Coterie.Tests.Conventions;

public class OptionTests
{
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

    [Fact]
    public void The_choices_of_the_input_format_are_those_of_the_registry() =>
        Assert.Equal(GraphFormats.ReadableNames, OptionSet.Of(typeof(ReadingOptions)).Find("inputFormat")!.Declared.Choices);

    [Theory]
    [InlineData("cacheSize", "512MB", "536870912")]
    [InlineData("cacheSize", "1.5 GiB", "1610612736")]
    [InlineData("maxSeeds", "1e3", "1000")]
    [InlineData("cacheSize", "lots", "cacheSize must be a size of at least 0B, not lots.")]
    [InlineData("maxSeeds", "3000000000", "maxSeeds must be a whole number of at least 1, not 3000000000.")]
    public void A_setting_takes_the_usual_spellings_and_says_what_it_needs(string name, string text, string expected)
    {
        EngineSettings settings = new();
        OptionInfo option = OptionSet.Of(typeof(EngineSettings)).Find(name)!;
        Assert.Equal(expected, Record.Exception(() => option.Set(settings, text, name))?.Message ?? $"{option.Get(settings)}");
    }
}
