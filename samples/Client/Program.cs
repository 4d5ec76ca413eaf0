// Imports a graph through a server's gateways, and searches it.
//
//     coterie serve --gateway-port 30000
//     dotnet run --project samples/Client -- samples/karate.txt 1 localhost:30000
using Coterie;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

if (args is not [var path, var seed, _, ..])
{
    Console.Error.WriteLine("Give a graph file, a seed, and one or more gateways as host:port.");
    return 2;
}

HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddCoterieClient(options =>
{
    Array.ForEach(args[2..], options.Gateways.Add);
    options.Key = Environment.GetEnvironmentVariable("COTERIE_API_KEY");
});
using IHost host = builder.Build();
await host.StartAsync();

CoterieClient coterie = host.Services.GetRequiredService<CoterieClient>();
await using FileStream file = File.OpenRead(path);
Graph graph = await coterie.ImportAsync("sample", file);

SearchResult clique = await graph.FindCommunityAsync(seed, new QuasiClique { Alpha = 0.5 });
Console.WriteLine($"The largest quasi-clique of {seed} has {clique.Size} members: {string.Join(", ", clique.Members)}");

await foreach (SearchOutcome outcome in graph.FindCommunityOfEachVertexAsync())
{
    Console.WriteLine($"{outcome.Seeds[0]} is in a group of {outcome.Result?.Size}");
}

await host.StopAsync();
return 0;
