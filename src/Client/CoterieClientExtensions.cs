using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Coterie;

public static class CoterieClientExtensions
{
    /// <summary>Registers <see cref="CoterieClient"/> on the Orleans client or silo that these services have.</summary>
    public static IServiceCollection AddCoterieClient(this IServiceCollection services)
    {
        services.TryAddSingleton(provider => new CoterieClient(provider.GetRequiredService<IGrainFactory>()));
        return services;
    }
}
