using System.Diagnostics.Metrics;
using Coterie.Engine.Services;
using Coterie.Engine.Storage;
using Coterie.Engine.Telemetry;
using Coterie.Silo.Membership;
using Coterie.Stores.Blocks;
using Coterie.Stores.Redis;
using Coterie.Stores.S3;
using Microsoft.Extensions.Logging;

namespace Coterie.Silo.Blocks;

internal static class BlockServices
{
    /// <summary>Gives a silo that has joined through Redis its blocks in S3.</summary>
    public static IServiceCollection AddS3Blocks(this IServiceCollection services, S3Address address) => services
        .AddSingleton(address)
        .AddSingleton(CreateBucket)
        .AddSingleton(CreateBlocks)
        .AddSingleton<IDurableBlocks>(provider => provider.GetRequiredService<ClusterBlocks>());

    private static S3Bucket CreateBucket(IServiceProvider services) => new(
        services.GetRequiredService<S3Address>(),
        services.GetRequiredService<ILogger<S3Bucket>>(),
        services.GetRequiredService<IMeterFactory>().Create(Instruments.MeterName),
        services.GetRequiredService<ServerSettings>().BlocksEndpoint)
    {
        WhenFull = services.GetRequiredService<RedisRecordStore>().NoteFullAsync,
    };

    private static ClusterBlocks CreateBlocks(IServiceProvider services) => new(
        new(services.GetRequiredService<EngineServices>().Context.Store),
        new(services.GetRequiredService<S3Bucket>()),
        new(services.GetRequiredService<RedisLink>()),
        services.GetRequiredService<RedisMembership>().DemandMemberAsync,
        services.GetRequiredService<EngineSettings>().Time);
}
