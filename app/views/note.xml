<Alloy>
  <Window id="window">
    <ScrollView class="column">
      <Require id="text" src="field" label="Note"/>
      <Button class="primary" title="Save" onClick="onSave"/>
      <Button id="remove" class="danger" title="Delete" onClick="onDelete"/>
      <View id="refusal" class="block">
        <Label id="reason" class="note danger"/>
        <Button title="Give up my change" onClick="onDiscard"/>
      </View>
    </ScrollView>
  </Window>
</Alloy>
