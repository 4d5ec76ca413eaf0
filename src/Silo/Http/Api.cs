using Coterie.Silo.Http.Pipeline;

namespace Coterie.Silo.Http;

internal static class Api
{
    public static void MapCoterieApi(this WebApplication app)
    {
        app.Use(Problems.HandleAsync);
        app.UseRouting();
        app.Use(AccessControl.GuardAsync);
        app.Use(Queries.ParseAsync);
        Tagged("Graphs").MapGraphRoutes();
        Tagged("Graphs").MapIndexRoutes();
        Tagged("Graphs").MapRetentionRoutes();
        Tagged("Searches").MapSearchRoutes();
        Tagged("Jobs").MapJobRoutes();
        Tagged("Pictures").MapPictureRoutes();
        Tagged("Tables").MapTableRoutes();
        Tagged("Cluster").MapClusterRoutes();
        Tagged("Cluster").MapKeyRoutes();

        // Generated clients take their class names from the tags.
        RouteGroupBuilder Tagged(string tag) => app.MapGroup("").WithTags(tag);
    }
}
