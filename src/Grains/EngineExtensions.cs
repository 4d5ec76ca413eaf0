using Coterie.Grains.Budget;
using Coterie.Grains.Graphs;
using Coterie.Grains.Jobs;
using Coterie.Grains.Searches;
using Coterie.Grains.Storage;
using Coterie.Grains.Upgrades;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Coterie.Grains;

internal static class EngineExtensions
{
    /// <summary>Adds what Coterie's grains need, but for the default grain storage, which must use <see cref="RawStorageSerializer"/>.</summary>
    public static ISiloBuilder AddCoterieEngine(this ISiloBuilder silo, EngineSettings settings)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services
            .AddSingleton(settings)
            .AddSingleton<Instruments>()
            .AddSingleton<MemoryBudget>()
            .AddSingleton<IIncomingGrainCallFilter, MemoryGuard>()
            .AddSingleton<EditTickets>()
            .AddSingleton<ImportSlots>()
            .AddSingleton<Store>()
            .AddSingleton<BlockCache>()
            .AddSingleton<GraphOpener>()
            .AddSingleton<SearchEngine>()
            .AddSingleton<ResultReader>()
            .AddSingleton<StartingStates>()
            .AddHostedService<StartupSweep>()
            .AddHostedService<JobWaker>();
        ClusterVersions.AddTo(silo.Services);
        return silo.AddPlacementDirector<AddressedPlacement, AddressedPlacementDirector>();
    }
}
