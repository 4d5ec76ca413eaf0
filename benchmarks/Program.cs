using System.Reflection;
using Coterie.Benchmarks;

SortedDictionary<string, Func<Task>> parts = new(
    Assembly.GetExecutingAssembly().GetTypes().SelectMany(type => type.GetMethods())
        .Where(method => method.IsDefined(typeof(PartAttribute)))
        .ToDictionary(method => method.GetCustomAttribute<PartAttribute>()!.Name, method => method.CreateDelegate<Func<Task>>()),
    StringComparer.Ordinal);

if (args.Except(parts.Keys).Any())
{
    Console.Error.WriteLine($"The parts are: {string.Join(", ", parts.Keys)}.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, .NET {Environment.Version}");
foreach (string part in args.Length > 0 ? args : [.. parts.Keys])
{
    Console.WriteLine($"\n## {part}\n");
    try
    {
        await parts[part]();
    }
    catch (MissingDataException missing)
    {
        Console.WriteLine($"The rest of this part is skipped: {missing.Message}");
    }
}

return 0;
