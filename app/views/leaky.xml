<Alloy>
  <Window title="Leaky">
    <View class="column">
      <Label id="message" class="note" text="This screen leaks on purpose."/>
      <Button title="Close" onClick="onDone"/>
    </View>
  </Window>
</Alloy>
