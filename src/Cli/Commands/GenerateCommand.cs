using System.CommandLine;
using Coterie.Cli.Generation;

namespace Coterie.Cli.Commands;

internal sealed class GenerateCommand : Command
{
    public GenerateCommand()
        : base("generate", "Make a random graph from a model.")
    {
        Add(new AgmCommand());
        Add(new BirthDeathCommand());
        Add(new ConfigurationCommand());
        Add(new NestedCommand());
        Add(new PaymentsCommand());
        Add(new PlantedCommand());
        Add(new RegularCommand());
        Add(new RmatCommand());
    }
}
