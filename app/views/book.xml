<Alloy>
  <Collection src="library"/>
  <NavigationWindow id="navigation">
    <Window title="Book">
      <ScrollView class="column">
        <Label id="title" class="heading"/>
        <Label id="author" class="note"/>
        <Widget id="bar" src="progress"/>
        <Label id="position" class="note"/>
        <Button class="primary" title="Read now" onClick="onRead"/>
        <Button title="Edit" onClick="onEdit"/>
        <Button class="danger" title="Delete" onClick="onDelete"/>
        <Button title="Close" onClick="onDone"/>
        <!-- Alloy's own data binding works on the kit's records too: see models/library.js. -->
        <View class="block" dataCollection="library" dataFilter="filterSameAuthor" dataFunction="drawRelated">
          <Require src="related"/>
        </View>
      </ScrollView>
      <Require src="toast"/>
    </Window>
  </NavigationWindow>
  <AlertDialog id="confirmation" title="Delete this book?" cancel="0" destructive="1" onClick="onConfirm">
    <ButtonNames>
      <ButtonName>Keep</ButtonName>
      <ButtonName>Delete</ButtonName>
    </ButtonNames>
  </AlertDialog>
</Alloy>
