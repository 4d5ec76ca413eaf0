using Coterie.Engine.InProcess;

namespace Coterie.Tests.Cli;

public sealed class WarmUpTests
{
    // A command ignores a warm-up that fails, and would only start more slowly.
    [Fact]
    public async Task Every_warm_up_runs_to_its_end()
    {
        Assert.Null(Record.Exception(EngineWarmUp.Run));
        Assert.Null(Record.Exception(EngineWarmUp.PrepareManifest));
        Assert.Null(await Record.ExceptionAsync(KernelWarmUp.RunJobAsync));
        Assert.Null(await Record.ExceptionAsync(KernelWarmUp.RunSearchAsync));
    }
}
