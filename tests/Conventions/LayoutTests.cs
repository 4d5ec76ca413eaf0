using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Coterie.Tests.Conventions;

/// <summary>Who may use whom. docs/architecture.md gives the reasons.</summary>
public class LayoutTests
{
    private static readonly Dictionary<string, string[]> AllowedReferences = new()
    {
        ["Contracts"] = [],
        ["Algorithms"] = [],
        ["Formats"] = ["Contracts"],
        ["Engine"] = ["Contracts", "Algorithms", "Formats"],
        ["Stores"] = ["Engine"],
        ["Grains.Interfaces"] = ["Contracts", "Serializers"],
        ["Grains"] = ["Grains.Interfaces", "Engine"],
        ["Client"] = ["Contracts", "Grains.Interfaces"],
        ["Silo"] = ["Grains", "Stores", "Client"],
        ["Cli"] = ["Engine", "Client", "Silo"],
    };

    public static TheoryData<string> Projects =>
    [
        .. Directory.GetDirectories(Path.Combine(Files.Root, "src"))
            .Where(folder => Directory.GetFiles(folder, "*.csproj").Length > 0)
            .Select(folder => Path.GetFileName(folder)),
    ];

    [Theory, MemberData(nameof(Projects))]
    public void A_project_references_only_what_its_job_allows(string project)
    {
        IEnumerable<string> referenced = XDocument.Load(Path.Combine(Files.Root, "src", project, $"Coterie.{project}.csproj"))
            .Descendants("ProjectReference")
            .Attributes("Include")
            .Select(path => path.Value.Split('/')[^2]);
        Assert.Subset(AllowedReferences[project].ToHashSet(), referenced.ToHashSet());
    }

    /// <summary>Packing silently skips a project that is not packable, and what depends on it then cannot be restored.</summary>
    [Fact]
    public void The_engine_and_all_that_it_references_are_packages() => Assert.All(
        AllowedReferences["Engine"].Append("Engine"),
        project => Assert.Contains(
            "<IsPackable>true</IsPackable>", File.ReadAllText(Path.Combine(Files.Root, "src", project, $"Coterie.{project}.csproj"))));

    [Theory]
    [InlineData("Algorithms")]
    [InlineData("Formats")]
    [InlineData("Engine")]
    [InlineData("Stores")]
    [InlineData("Contracts", "Orleans.Serialization.Abstractions")]
    public void The_engine_knows_nothing_of_Orleans_or_of_a_web_server(string project, params string[] allowed)
    {
        IEnumerable<string> hosts = AssemblyOf(project).GetReferencedAssemblies()
            .Select(assembly => assembly.Name!)
            .Where(name => name.StartsWith("Orleans", StringComparison.Ordinal) || name.Contains("AspNetCore", StringComparison.Ordinal));
        Assert.Equal(allowed, hosts);
    }

    [Theory, MemberData(nameof(Projects))]
    public void Only_the_tests_see_a_projects_internals(string project)
    {
        IEnumerable<string> friends =
            AssemblyOf(project).GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName);
        Assert.Equal(["Coterie.Tests"], friends);
    }

    [Fact]
    public void A_namespace_follows_its_folder_unless_it_is_the_one_that_users_import() => Sources.AssertNone(
        from file in Sources.Product
        let expected = "Coterie" + file.Folder["src".Length..].Replace('/', '.')
        let isForUsers = file.Namespace == "Coterie"
            && file.Project is "src/Contracts" or "src/Engine" or "src/Client" or "src/Grains.Interfaces"
        where file.Namespace is not null && file.Namespace != expected && !isForUsers
        select $"{file.Path} should have the namespace {expected}");

    [Fact]
    public void No_two_types_have_the_same_name() => Sources.AssertNone(
        from file in Sources.Product
        from type in file.Types
        group file.Folder by type into folders
        where folders.Distinct().Count() > 1
        select $"{folders.Key} is in {string.Join(" and ", folders.Distinct())}");

    [Theory, MemberData(nameof(Projects))]
    public void No_folders_depend_on_each_other_in_a_cycle(string project)
    {
        SourceFile[] files = [.. Sources.Product.Where(file => file.Project == $"src/{project}")];
        ILookup<string, string> folderOf = files
            .SelectMany(file => file.Types, (file, type) => (Type: type, file.Folder))
            .ToLookup(declared => declared.Type, declared => declared.Folder);
        List<Use> uses =
        [
            .. from file in files
               from name in TypesNamedIn(file)
               from folder in folderOf[name].Take(1)
               where folder != file.Folder
               select new Use(file.Folder, folder, $"{file.Path} names {name} of {folder}"),
        ];

        // A folder that uses no other, or that no other uses, is in no cycle. What is left when all such are taken away is.
        while (uses.RemoveAll(NotInCycle([.. uses])) > 0)
        {
        }

        Sources.AssertNone(uses.DistinctBy(use => (use.From, use.To)).Select(use => use.Where));

        static Predicate<Use> NotInCycle(Use[] all) =>
            use => !all.Any(next => next.From == use.To) || !all.Any(last => last.To == use.From);
    }

    [Fact]
    public void Only_the_serve_command_uses_the_silo_or_anything_of_the_engine_but_its_interface()
    {
        string[] hosts = ["CoterieServer", "CoterieClient", "EngineServices", "IGrainFactory", "HttpClient"];
        Sources.AssertNone(
            from file in Sources.Product
            where file.Project == "src/Cli" && !file.Path.EndsWith("/ServeCommand.cs", StringComparison.Ordinal)
            from name in TypesNamedIn(file).Intersect(hosts)
            select $"{file.Path} names {name}");
    }

    private static Assembly AssemblyOf(string project) => Assembly.Load(project == "Cli" ? "coterie" : $"Coterie.{project}");

    /// <summary>By syntax alone: names that stand where only a type can, and others unless the file has a member of that name.</summary>
    private static IEnumerable<string> TypesNamedIn(SourceFile file)
    {
        HashSet<string> members =
        [
            .. file.Root.DescendantTokens()
                .Where(token => token.IsKind(SyntaxKind.IdentifierToken) && token.Parent is not SimpleNameSyntax)
                .Select(token => token.Text),
        ];
        return file.Root.DescendantNodes(node => node is not UsingDirectiveSyntax)
            .OfType<SimpleNameSyntax>()
            .Where(name => SyntaxFacts.IsInTypeOnlyContext(name) || (IsStaticAccess(name) && !members.Contains(name.Identifier.Text)))
            .Select(name => name.Identifier.Text)
            .Distinct();

        static bool IsStaticAccess(SimpleNameSyntax name) =>
            (name.Parent is MemberAccessExpressionSyntax access && access.Expression == name) || name.Parent is ConstantPatternSyntax;
    }

    private sealed record Use(string From, string To, string Where);
}
