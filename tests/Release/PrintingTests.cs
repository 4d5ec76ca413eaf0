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
    public void Details_mention_a_newer_figure_only_if_the_method_has_it()
    {
        Assert.DoesNotContain("Codelength", new JobDetails().ToString());
        Assert.Contains("Codelength = 4, ", new JobDetails { Codelength = 4 }.ToString());
    }
}
