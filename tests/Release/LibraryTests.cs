using System.Text.Json;

namespace Coterie.Tests.Release;

/// <summary>The program with which the manual introduces the library.</summary>
public class LibraryTests
{
    private static readonly string Built =
        Path.Combine(AppContext.BaseDirectory.Replace("Coterie.Tests", "Coterie.Samples.Library"), "Coterie.Samples.Library");

    [Fact]
    public async Task The_first_example_of_the_manual_prints_what_the_manual_says()
    {
        Outcome outcome = await Shell.FinishAsync(Shell.Start(Built, []));
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Errors));

        string page = await File.ReadAllTextAsync(Path.Combine(Files.Root, "docs", "library.md"));
        Assert.Contains(await File.ReadAllTextAsync(Path.Combine(Files.Root, "samples", "Library", "Program.cs")), page);
        Assert.Contains($"```text\n{outcome.Output}```", page);
    }

    [Fact]
    public async Task A_program_with_the_engine_alone_gets_only_the_attributes_of_Orleans_and_no_web_server()
    {
        JsonElement dependencies = JsonElement.Parse(await File.ReadAllTextAsync(Built + ".deps.json"));
        string[] libraries = [.. dependencies.GetProperty("libraries").EnumerateObject().Select(library => library.Name.Split('/')[0])];

        Assert.Equal(["Microsoft.Orleans.Serialization.Abstractions"], libraries.Where(name => name.Contains("Orleans")));
        Assert.DoesNotContain("AspNetCore", await File.ReadAllTextAsync(Built + ".runtimeconfig.json"));
    }
}
