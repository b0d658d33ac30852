namespace BuildingControl.EnergyPlus.InputFiles;

/// <summary>Plugins may import and read whatever lies beside them, so they stay where they are.</summary>
internal static class PythonPlugins
{
    private const string SearchPaths = "PythonPlugin:SearchPaths";
    private const string SearchPathField = "search_path";

    /// <summary>Lets a copy of the model find them from any folder.</summary>
    public static void Anchor(InputFile model, InputEditor editor)
    {
        if (!model["PythonPlugin:Instance"].Any())
            return;

        if (model[SearchPaths].FirstOrDefault() is not { } first)
        {
            editor.Add(new NewObject(SearchPaths, "BuildingControl Plugins") { Items = [model.Folder] });
            return;
        }

        foreach (var paths in model[SearchPaths])
        {
            foreach (var (row, written) in paths.Items.Index().Where(item => item.Item.Length > 0))
                editor.Set(paths, row, SearchPathField, ModelPaths.Resolve(model, written));
        }

        editor.Set(first, first.Rows.Count, SearchPathField, model.Folder);
    }
}
