using Coterie.Contracts.Calls;
using Coterie.Contracts.Graphs;
using Coterie.Engine.Hosting;
using Coterie.Engine.Import;
using Coterie.Engine.Services;
using Coterie.Grains.Callers;
using Coterie.Grains.Interfaces;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Coterie.Grains.Graphs;

[Alias("coterie.import-work")]
internal interface IImportWorkGrain : IGrainWithGuidKey
{
    /// <inheritdoc cref="IPeers.IsImportingAsync"/>
    [Alias("is-working"), AlwaysInterleave]
    Task<bool> IsWorkingAsync();
}

/// <summary>Hosts one import. It stores nothing itself: a lost import is sent again.</summary>
[GrainType("import"), PreferLocalPlacement]
internal sealed class ImportGrain(IGrainContext context, EngineServices engine)
    : ImportSession(context.GrainId.GetGuidKey(), engine.Context, engine.ImportSlots),
        IGrainBase, IImportGrain, IEventTableGrain, IImportWorkGrain, IPreviewGrain
{
    public IGrainContext GrainContext => context;

    public Task BuildAsync() => BuildAsync(CallerContext.Take());

    async Task<ImportStatus> IImportGrain.WatchAsync()
    {
        try
        {
            return await WatchAsync();
        }
        finally
        {
            if (HasReportedItsEnd)
            {
                this.DeactivateOnIdle();
            }
        }
    }

    Task<FilePreview> IPreviewGrain.PreviewAsync()
    {
        this.DeactivateOnIdle();
        return PreviewAsync();
    }

    public Task CancelAsync()
    {
        this.DeactivateOnIdle();
        StopAsync().Forget();
        return Task.CompletedTask;
    }

    public Task<bool> IsWorkingAsync() => Task.FromResult(IsWorking);

    public Task OnDeactivateAsync(DeactivationReason reason, CancellationToken token) => StopAsync().WaitAsync(token);
}
