<Alloy>
  <Window title="Memory">
    <ScrollView class="column">
      <Label id="status" class="note" text="Opens and closes each screen, and checks that it was freed."/>
      <Button id="run" class="primary" title="Check for leaks" onClick="onRun"/>
      <Button title="Open a screen that leaks" onClick="onOpenLeaky"/>
      <Label id="results" top="16"/>
    </ScrollView>
  </Window>
</Alloy>
