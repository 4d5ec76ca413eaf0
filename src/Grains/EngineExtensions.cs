using System.Diagnostics.Metrics;
using Coterie.Engine.Columns;
using Coterie.Engine.Hosting;
using Coterie.Engine.Services;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;
using Coterie.Grains.Filters;
using Coterie.Grains.Graphs;
using Coterie.Grains.Jobs;
using Coterie.Grains.Placement;
using Coterie.Grains.Shards;
using Coterie.Grains.Upgrades;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Orleans.Metadata;

namespace Coterie.Grains;

public static class EngineExtensions
{
    /// <summary>Makes a silo host an engine. The services must also have the <see cref="IRecordStore"/> that all silos share.</summary>
    public static ISiloBuilder AddCoterieEngine(this ISiloBuilder silo, EngineSettings settings)
    {
        FailureTranslator translator = new();
        silo.Services.TryAddSingleton(EngineVersion.Current);
        silo.Services
            .AddSingleton(settings)
            .AddSingleton<IGrainPropertiesProvider, VersionManifest>()
            .AddSingleton<ClusterVersions>()
            .AddSingleton(CreateEngine)
            .AddSingleton(CreateCachedBlocks)
            .AddSingleton<IIncomingGrainCallFilter>(translator)
            .AddSingleton<IOutgoingGrainCallFilter>(translator)
            .AddSingleton<IIncomingGrainCallFilter, MemoryGuard>()
            .AddHostedService<StartupSweep>()
            .AddHostedService<JobWaker>();
        return silo.AddPlacementDirector<AddressedPlacement, AddressedPlacementDirector>();
    }

    private static EngineServices CreateEngine(IServiceProvider services)
    {
        IGrainFactory grains = services.GetRequiredService<IGrainFactory>();
        ClusterVersions cluster = services.GetRequiredService<ClusterVersions>();
        EngineHost host = new(
            services.GetRequiredService<IRecordStore>(),
            new ShardedBlockStore(grains),
            new GrainPeers(grains),
            Membership: cluster,
            Formats: cluster,
            services.GetRequiredService<IMeterFactory>().Create(Instruments.MeterName),
            services.GetRequiredService<ILoggerFactory>());
        return new(services.GetRequiredService<EngineSettings>(), host);
    }

    /// <summary>Where the shard grains keep their blocks: beside the records, unless the services have another place.</summary>
    private static CachedBlockStore CreateCachedBlocks(IServiceProvider services)
    {
        EngineContext engine = services.GetRequiredService<EngineServices>().Context;
        return new(services.GetService<IDurableBlocks>() ?? new RecordBlocks(engine.Store), engine.Cache, engine.Instruments);
    }
}
