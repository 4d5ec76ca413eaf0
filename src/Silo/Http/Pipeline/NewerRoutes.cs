using Coterie.Engine.Hosting;
using Coterie.Engine.Services;

namespace Coterie.Silo.Http.Pipeline;

internal static class NewerRoutes
{
    /// <summary>For a route whose grain may be on a silo of 0.1.109, which would fail the call without saying why.</summary>
    public static RouteHandlerBuilder NeedsNewSilos(this RouteHandlerBuilder route, string feature) =>
        route.AddEndpointFilter((call, next) =>
        {
            EngineContext engine = call.HttpContext.RequestServices.GetRequiredService<EngineServices>().Context;
            engine.Store.DemandFormat(EngineVersion.First.Format + 1, feature);
            return next(call);
        });
}
