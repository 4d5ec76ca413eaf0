namespace Coterie.Tests.Release;

/// <summary>What is newer than 0.1.109 is printed only when it is set. <see cref="ReleasedProgramTests"/> checks the rest.</summary>
public class PrintingTests
{
    [Fact]
    public void A_method_mentions_a_newer_option_only_if_it_is_set()
    {
        Assert.StartsWith("Leiden { RandomSeed = 0, Level = , Describe = False, ", new Leiden().ToString());
        Assert.EndsWith(", From = , Resolution = 1, Iterations =  }", new Leiden().ToString());
        Assert.Contains("Level = , AllLevels = True, ", new Leiden { AllLevels = true }.ToString());
        AutoPartition chosen = new() { Runs = 3, Weights = "log", MinSize = 2 };
        Assert.EndsWith(", From = , Runs = 3, Weights = log, MinSize = 2 }", chosen.ToString());
    }

    [Fact]
    public void A_search_and_its_result_mention_what_is_newer_only_if_it_is_set()
    {
        const string Released = "Rnn { RandomSeed = 0, Runs = 1, MaxSize = 10000, Effort = 300000000, Timeout = 00:00:30, Alpha = 0.5 }";
        Assert.Equal(Released, new Rnn { Alpha = 0.5 }.ToString());
        Assert.Contains("""00:00:30, Exclude = ["a"], Alpha""", new Rnn { Exclude = ["a"] }.ToString());
        SearchResult result = new([], "l-shell", 1, SearchStatus.Complete, 0, [], true, 0, 0, null, null, new LShellDetails([]));
        Assert.DoesNotContain("Excluded", result.ToString());
        Assert.EndsWith(", Excluded = 2 }", (result with { Excluded = 2 }).ToString());
    }

    [Fact]
    public void Details_mention_a_newer_figure_only_if_the_method_has_it()
    {
        Assert.DoesNotContain("Codelength", new JobDetails().ToString());
        Assert.Contains("Codelength = 4, ", new JobDetails { Codelength = 4 }.ToString());
    }
}
